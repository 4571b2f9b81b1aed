// Each protocol's released names, on top of the client and the types that the three share.
import type { Sources } from "./codegen.js";
import { declarationsOf, mentionsOf, parse } from "./syntax.js";

const OWN_TYPE = "InstantiateMsg";

function ownDeclaration(types: string) {
  const declaration = declarationsOf(parse(types)).get(OWN_TYPE);
  if (!declaration) throw new Error(`A protocol has no ${OWN_TYPE}.`);
  return declaration;
}

/** What is left of a protocol without its own instantiate message. */
export function sharedPart({ client, types }: Sources): Sources {
  return {
    client: client.replace(` ${OWN_TYPE},`, ""),
    types: types.replace(ownDeclaration(types).getText(), ""),
  };
}

export function ownPart(name: string, types: string): Sources {
  const own = ownDeclaration(types);
  const aliases = (...kinds: string[]) => kinds.map((kind) => `Protocol${kind} as ${name}${kind}`).join();
  return {
    client: `export { ${aliases("Client", "QueryClient")} } from "./Protocol.client.js";
      export type { ${aliases("Interface", "ReadOnlyInterface")} } from "./Protocol.client.js";`,
    types: `import type { ${mentionsOf(own).join()} } from "./Protocol.types.js";
      export type * from "./Protocol.types.js";
      ${own.getText()}`,
  };
}
