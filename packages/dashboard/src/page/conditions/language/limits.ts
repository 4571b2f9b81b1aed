// The bounds of packages/condition. The state validator stores nothing beyond them, but any contract
// can claim its name, and the page's work must stay bounded whatever it answers.
import type { StateValidator } from "lookout-client";

export const MAX_CONDITIONS = 16;
/** The most digits in a number, and its largest exponent. */
export const MAX_DIGITS = 160;
export const MAX_KEY_BYTES = 512;
const MAX_READINGS = 8;
const MAX_DECIMALS = 36;
const MAX_DEPTH = 16;
const MAX_NODES = 64;
const MAX_STEPS = 8;
/** Well above a condition at every other limit, with each of its texts escaped. */
const MAX_JSON_LENGTH = 250_000;

type Node = StateValidator.Test | StateValidator.Term | StateValidator.Text;

/** Throws unless the condition is one that the contract could have stored. */
export function checkLimits(condition: StateValidator.Condition): void {
  const { alert_if, readings } = condition;
  const fits =
    isSmall(alert_if) &&
    readings.length <= MAX_READINGS &&
    readings.every(isModest) &&
    JSON.stringify(condition).length <= MAX_JSON_LENGTH;
  if (!fits) throw new Error("It is beyond the limits of the condition language.");
}

function isModest({ decimals = 0, source }: StateValidator.Reading): boolean {
  const isWhole = Number.isInteger(decimals) && decimals >= 0;
  return isWhole && decimals <= MAX_DECIMALS && stepsOf(source).length <= MAX_STEPS;
}

function stepsOf(source: StateValidator.Source): unknown[] {
  if ("item" in source) return source.item.path;
  if ("entry" in source) return source.entry.path;
  return "raw" in source ? source.raw.fields : [];
}

/** Goes level by level, so that no depth can overflow the stack. */
function isSmall(root: Node): boolean {
  let [level, nodes] = [[root], 0];
  for (let depth = 1; level.length > 0; depth++) {
    nodes += level.length;
    if (depth > MAX_DEPTH || nodes > MAX_NODES) return false;
    level = level.flatMap(childrenOf);
  }
  return true;
}

function childrenOf(node: Node): Node[] {
  if ("any" in node) return node.any;
  if ("all" in node) return node.all;
  if ("not" in node) return [node.not];
  if ("compare" in node) return [node.compare.left, node.compare.right];
  if ("same_text" in node) return [node.same_text.left, node.same_text.right];
  if ("abs" in node) return [node.abs];
  if ("negate" in node) return [node.negate];
  if ("add" in node) return [node.add.left, node.add.right];
  if ("subtract" in node) return [node.subtract.left, node.subtract.right];
  if ("multiply" in node) return [node.multiply.left, node.multiply.right];
  return "divide" in node ? [node.divide.left] : [];
}
