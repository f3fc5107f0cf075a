//! The calls that other tools treat in a way of their own, and that a guard must not get in the way of.

use swc_core::ecma::ast::*;

use super::references::{Destination, References};
use super::scopes::{Reference, TOP, Value};
use crate::syntax::{as_member, callee_name, is_named, root_of, unwrap};

/// Playwright, Puppeteer, WebdriverIO, Selenium and `chrome.scripting` send a function as text.
const SENDERS: &str = "\
    $eval $$eval addInitScript addPreloadScript evaluate evaluateAll evaluateHandle \
    evaluateOnNewDocument execute executeAsync executeAsyncScript executeScript locator \
    waitForFunction";

/// Test runners lift these methods' calls above the imports, and jest forbids them outer names.
const MOCKS: &str = "doMock hoisted mock unstable_mockModule";

/// The Babel plugin of React Native's worklets copies these functions' arguments to another thread.
const WORKLET_CALLS: &str = "\
    createAnimatedPropAdapter createShareable createWorkletRuntime executeOnUIRuntimeSync \
    progressAnimation registerCustomSerializable runOnRuntime runOnRuntimeAsync \
    runOnRuntimeAsyncWithId runOnRuntimeSync runOnRuntimeSyncWithId runOnUI runOnUIAsync \
    runOnUISync scheduleOnRuntime scheduleOnRuntimeWithId scheduleOnUI \
    useAnimatedGestureHandler useAnimatedProps useAnimatedReaction useAnimatedScrollHandler \
    useAnimatedStyle useDerivedValue useFlingGesture useFrameCallback useHandler \
    useHoverGesture useLongPressGesture useManualGesture useNativeGesture usePanGesture \
    usePinchGesture useRotationGesture useTapGesture useWorkletCallback withCallback withDecay \
    withRepeat withSpring withTiming";
const WORKLET_MODULES: [&str; 3] =
    ["react-native-gesture-handler", "react-native-reanimated", "react-native-worklets"];

/// Vue moves their arguments out of `<script setup>`, away from the variables declared there.
const VUE_MACROS: &str = "defineEmits defineModel defineOptions defineProps withDefaults";

/// StyleX works out their arguments while it compiles, and refuses a call that it does not know.
const STYLE_CALLS: &str = "\
    create createTheme defineConsts defineVars keyframes positionTry viewTransitionClass";
const STYLE_MODULES: &str = "@stylexjs/stylex react-strict-dom stylex";

/// Every call of a file comes here, and the search is far quicker than the split.
fn lists(words: &str, name: &str) -> bool {
    name.len() > 3 && words.contains(name) && words.split(' ').any(|word| word == name)
}

/// `senders` are the user's own. Only the last word of each counts.
pub fn destination_of(
    references: &References,
    callee: &Expr,
    senders: &[String],
) -> Option<Destination> {
    let name = callee_name(callee)?;
    if senders.iter().any(|sender| sender.rsplit('.').next() == Some(name)) {
        return Some(Destination::Text);
    }
    if lists(WORKLET_CALLS, name) {
        return Some(Destination::Worklet);
    }
    as_member(unwrap(callee))?;
    if lists(SENDERS, name) || lists(MOCKS, name) {
        return Some(Destination::Text);
    }
    // `Gesture.Pan().onUpdate(...)`
    let is_callback = name == "custom" || name.strip_prefix("on").is_some_and(starts_with_capital);
    let root = is_callback.then(|| root_of(callee))?;
    let is_builder = is_named(root, "Gesture")
        || WORKLET_MODULES.iter().any(|module| source_of(references, root).starts_with(module));
    is_builder.then_some(Destination::Worklet)
}

/// `useThing` or `React.useThing`
pub fn is_hook(callee: &Expr) -> bool {
    let is_hook_name = |rest: &str| {
        rest.chars().next().is_none_or(|c| c.is_ascii_uppercase() || c.is_ascii_digit())
    };
    callee_name(callee).and_then(|name| name.strip_prefix("use")).is_some_and(is_hook_name)
        && as_member(callee)
            .is_none_or(|member| callee_name(&member.obj).is_some_and(starts_with_capital))
}

pub fn is_vue_macro(references: &References, callee: &Expr) -> bool {
    callee_name(callee)
        .is_some_and(|name| lists(VUE_MACROS, name) && references.is_global(callee, name))
}

pub fn runs_at_build_time(references: &References, callee: &Expr) -> bool {
    callee_name(callee).is_some_and(|name| lists(STYLE_CALLS, name))
        && lists(STYLE_MODULES, source_of(references, root_of(callee)))
}

/// Whether this is a top-level variable that holds what `stylex.create` returned.
pub fn holds_styles(references: &References, variable: &Expr) -> bool {
    let binding = references.binding_of(variable).filter(|binding| binding.scope == TOP);
    let Some(Value::Result(callee)) = binding.and_then(|binding| binding.values.first()) else {
        return false;
    };
    let root = if let Value::Member(member) = &**callee { &member.0 } else { callee };
    matches!(root, Value::Variable(Reference { binding: Some(id), .. }) if lists(STYLE_MODULES, &references.scopes.bindings[*id].source))
}

/// StyleX makes up the properties of what `tokens.stylex.js` exports, from their names alone.
pub fn is_theme_module(source: &str) -> bool {
    source.contains(".stylex")
}

fn source_of<'a>(references: &'a References, variable: &Expr) -> &'a str {
    references.binding_of(variable).map_or("", |binding| &binding.source)
}

fn starts_with_capital(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase())
}
