/** The calls that other tools treat in a way of their own, and that a guard must not get in the way of. */
import type * as t from "@babel/types";
import { calleeName, isMember, isNamed, rootOf, unwrap } from "../syntax";
import type { References } from "./references";

/** Where a function given to a call will run, if not among the file's own helpers. */
export type Destination = "text" | "worklet";

const words = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

/** Playwright, Puppeteer, WebdriverIO, Selenium and `chrome.scripting` send a function as text. */
const SENDERS = words(`
  $eval $$eval addInitScript addPreloadScript evaluate evaluateAll evaluateHandle
  evaluateOnNewDocument execute executeAsync executeAsyncScript executeScript locator waitForFunction
`);

/** Test runners lift these methods' calls above the imports, and jest forbids them outer names. */
const MOCKS = words("doMock hoisted mock unstable_mockModule");

/** The Babel plugin of React Native's worklets copies these functions' arguments to another thread. */
const WORKLET_CALLS = words(`
  createAnimatedPropAdapter createShareable createWorkletRuntime executeOnUIRuntimeSync
  progressAnimation registerCustomSerializable runOnRuntime runOnRuntimeAsync
  runOnRuntimeAsyncWithId runOnRuntimeSync runOnRuntimeSyncWithId runOnUI runOnUIAsync runOnUISync
  scheduleOnRuntime scheduleOnRuntimeWithId scheduleOnUI useAnimatedGestureHandler useAnimatedProps
  useAnimatedReaction useAnimatedScrollHandler useAnimatedStyle useDerivedValue useFlingGesture
  useFrameCallback useHandler useHoverGesture useLongPressGesture useManualGesture useNativeGesture
  usePanGesture usePinchGesture useRotationGesture useTapGesture useWorkletCallback withCallback
  withDecay withRepeat withSpring withTiming
`);
const WORKLET_MODULE = /^react-native-(gesture-handler|reanimated|worklets)/;

/** Vue moves their arguments out of `<script setup>`, away from the variables declared there. */
const VUE_MACROS = words("defineEmits defineModel defineOptions defineProps withDefaults");

/** StyleX works out their arguments while it compiles, and refuses a call that it does not know. */
const STYLE_CALLS = words(`
  create createTheme defineConsts defineVars keyframes positionTry viewTransitionClass
`);
const STYLE_MODULES = words("@stylexjs/stylex react-strict-dom stylex");

/** `senders` are the user's own. Only the last word of each counts. */
export function destinationOf(
  references: References,
  callee: t.Node,
  senders: readonly string[],
): Destination | undefined {
  const name = calleeName(callee);
  if (name === undefined) return undefined;
  if (senders.some((sender) => sender.split(".").at(-1) === name)) return "text";
  if (WORKLET_CALLS.has(name)) return "worklet";
  if (!isMember(unwrap(callee))) return undefined;
  if (SENDERS.has(name) || MOCKS.has(name)) return "text";
  // `Gesture.Pan().onUpdate(...)`
  const root = rootOf(callee);
  const isBuilder = isNamed(root, "Gesture") || WORKLET_MODULE.test(sourceOf(references, root));
  return isBuilder && (/^on[A-Z]/.test(name) || name === "custom") ? "worklet" : undefined;
}

/** `useThing` or `React.useThing` */
export function isHook(callee: t.Node): boolean {
  const owner = isMember(callee) ? calleeName(callee.object) : "React";
  return /^use([A-Z0-9]|$)/.test(calleeName(callee) ?? "") && /^[A-Z]/.test(owner ?? "");
}

export function isVueMacro(references: References, callee: t.Node): boolean {
  const name = calleeName(callee) ?? "";
  return VUE_MACROS.has(name) && references.isGlobal(callee, name);
}

export function runsAtBuildTime(references: References, callee: t.Node): boolean {
  return (
    STYLE_CALLS.has(calleeName(callee) ?? "") &&
    STYLE_MODULES.has(sourceOf(references, rootOf(callee)))
  );
}

/** Whether this is a top-level variable that holds what `stylex.create` returned. */
export function holdsStyles(references: References, variable: t.Node): boolean {
  const binding = references.of.get(variable)?.binding;
  const [value] = binding?.scope === references.top ? binding.values : [];
  if (value?.kind !== "result") return false;
  const root = value.callee.kind === "member" ? value.callee.object : value.callee;
  return root.kind === "variable" && STYLE_MODULES.has(root.reference.binding?.source ?? "");
}

/** StyleX makes up the properties of what `tokens.stylex.js` exports, from their names alone. */
export function isThemeModule(source: string | undefined): boolean {
  return source?.includes(".stylex") ?? false;
}

function sourceOf(references: References, variable: t.Node): string {
  return references.of.get(variable)?.binding?.source ?? "";
}
