// Reading and writing TypeScript source.
import ts from "typescript";

export type Declaration = ts.InterfaceDeclaration | ts.TypeAliasDeclaration;

export function parse(source: string): ts.SourceFile {
  return ts.createSourceFile("source.ts", source, ts.ScriptTarget.Latest, true);
}

/** The types that a file declares, by name. */
export function declarationsOf(file: ts.SourceFile): Map<string, Declaration> {
  const types = file.statements.filter(
    (each) => ts.isInterfaceDeclaration(each) || ts.isTypeAliasDeclaration(each),
  );
  return new Map(types.map((type) => [type.name.text, type]));
}

/** The names of the types that a node mentions. */
export function mentionsOf(node: ts.Node): string[] {
  const names = ts.isTypeReferenceNode(node) ? [node.typeName.getText()] : [];
  node.forEachChild((child) => {
    names.push(...mentionsOf(child));
  });
  return [...new Set(names)];
}

/** A doc comment on lines of its own, or nothing. */
export function docComment(text: string | undefined): string {
  if (!text) return "";
  const lines = text.replaceAll("*/", "*\\/").split("\n");
  return lines.length === 1 ? `\n/** ${lines.join("")} */\n` : `\n/**\n * ${lines.join("\n * ")}\n */\n`;
}
