/**
 * Mends one lookup that writes, so that `__proto__` is a key like any other.
 *
 *     o[k] = v   ->  setOwn(o, k, v)
 *     o[k] += v  ->  entryOf(o, k).value += v
 */
import { endOf, type Member } from "../../../babel-plugin/src";
import { entryOf, setOwn } from "./helper-texts";
import type { Lookup } from "./lookup";
import type { Done } from "./reads";

export function mendWrite(lookup: Lookup): Done {
  const { draft, helpers, site } = lookup;
  const { layout, tree } = draft.script;
  const [member, user] = [lookup.node as Member, tree.userOf(lookup.node)];
  const set = setOwn(lookup.rule, tree.isStrict(member) && !tree.isStrict(helpers.homeOf(site)));

  if (user.type !== "AssignmentExpression" || user.operator !== "=" || user.left !== member)
    return {
      how: `writes it through ${lookup.replaceBy(entryOf(lookup.rule.get, set), ".value")})`,
    };

  const start = lookup.call(set);
  const sign = layout.nextToken(endOf(member));
  const isNear = /^[ \t]*$/.test(layout.text.slice(endOf(member), sign));
  lookup.spellAsArguments();
  draft.patches.replace(isNear ? endOf(member) : sign, sign + 1, ",");
  draft.wrap(user, start, draft.wouldRunOn(user) ? ");" : ")");
  return { how: `writes it with ${start})` };
}
