// Following a path into JSON. `JSON.parse` would round a number, so values are cut out of the text.
import type { StateValidator } from "lookout-client";
import { Flaw } from "./flaw";
import { utf8 } from "./utf8";

const NOT_JSON = "what is stored there is not JSON";

/** A string gives its content, and anything else its JSON. Nothing for `null`, or a path to nowhere. */
export function followJson(stored: Uint8Array, path: StateValidator.Step[]): string | undefined {
  let json: string | undefined = validJson(stored);
  for (const step of path) json = json === undefined ? undefined : enter(json, step);
  if (json === undefined || json === "null") return undefined;
  return json.startsWith('"') ? contentOf(json) : json;
}

function validJson(stored: Uint8Array): string {
  const json = utf8(stored) ?? "";
  try {
    JSON.parse(json);
  } catch {
    throw new Flaw(NOT_JSON);
  }
  return json.trim();
}

/** Of a key that is repeated, the last counts. */
function enter(json: string, step: StateValidator.Step): string | undefined {
  if ("index" in step) return json.startsWith("[") ? partsOf(json)[step.index] : undefined;
  const parts = json.startsWith("{") ? partsOf(json) : [];
  const keys = parts.filter((_, at) => at % 2 === 0).map(contentOf);
  const place = keys.lastIndexOf(step.key);
  return place < 0 ? undefined : parts[2 * place + 1];
}

/** The items of a valid array, or the keys and values of a valid object in turn. */
function partsOf(json: string): string[] {
  const parts = [];
  let [start, depth] = [1, 0];
  for (let at = 1; at < json.length; at++) {
    const character = json.charAt(at);
    if (character === '"') at = closingQuote(json, at);
    else if ("[{".includes(character)) depth++;
    else if (depth > 0 && "]}".includes(character)) depth--;
    else if (depth === 0 && ",:]}".includes(character)) {
      parts.push(json.slice(start, at).trim());
      start = at + 1;
    }
  }
  return parts.filter((part) => part !== "");
}

function closingQuote(json: string, opening: number): number {
  let at = opening + 1;
  while (json[at] !== '"') at += json[at] === "\\" ? 2 : 1;
  return at;
}

/** JavaScript takes half of a surrogate pair, and the contract does not. */
function contentOf(string: string): string {
  const content = JSON.parse(string) as string;
  if (/\p{Surrogate}/u.test(content)) throw new Flaw(NOT_JSON);
  return content;
}
