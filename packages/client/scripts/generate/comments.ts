// ts-codegen drops the schemas' descriptions. This puts them back, as doc comments.
import ts from "typescript";
import { namedTypes, pascalCase, referenceOf, variantsOf, type Contract, type Schema } from "./schemas.js";
import { declarationsOf, docComment, parse } from "./syntax.js";

interface Note {
  node: ts.Node;
  text: string | undefined;
}

function withNotes(source: string, notes: Note[]): string {
  const lastFirst = notes.filter(({ text }) => text).sort((a, b) => b.node.getStart() - a.node.getStart());
  return lastFirst.reduce((noted, { node, text }) => {
    const start = node.getStart();
    return noted.slice(0, start).trimEnd() + docComment(text) + noted.slice(start);
  }, source);
}

/** The field or the enum variant of that name, whether in camel case or in snake case. */
function fieldOf(schema: Schema, name: string): Schema | undefined {
  for (const variant of variantsOf(schema)) {
    const fields = Object.entries(variant.properties ?? {});
    const field = fields.find(([key]) => pascalCase(key) === pascalCase(name))?.[1];
    if (field) return variant === schema ? field : { description: variant.description, ...field };
  }
  return undefined;
}

function notesOnFields(node: ts.Node, schema: Schema): Note[] {
  if (ts.isTypeAliasDeclaration(node)) return notesOnFields(node.type, schema);
  if (ts.isUnionTypeNode(node)) return node.types.flatMap((type) => notesOnFields(type, schema));
  if (!ts.isTypeLiteralNode(node) && !ts.isInterfaceDeclaration(node)) return [];
  return node.members.filter(ts.isPropertySignature).flatMap((member) => {
    const field = fieldOf(schema, member.name.getText());
    if (!field || !member.type) return [];
    return [{ node: member, text: field.description }, ...notesOnFields(member.type, field)];
  });
}

/** An editor shows no comment on a string in a union, so the type's own comment lists them. */
function summaryOf(schema: Schema): string {
  const choices = (schema.oneOf ?? []).flatMap(({ enum: values, description }) =>
    values && description ? [`- \`${values.join("`, `")}\`: ${description}`] : [],
  );
  return [schema.description, choices.join("\n")].filter(Boolean).join("\n\n");
}

export function commentTypes(source: string, contract: Contract): string {
  const schemas = namedTypes(contract);
  const notes = [...declarationsOf(parse(source))].flatMap(([name, node]) => {
    const schema = schemas.get(name);
    return schema ? [{ node, text: summaryOf(schema) }, ...notesOnFields(node, schema)] : [];
  });
  return withNotes(source, notes);
}

function notesOnMethod(member: ts.Node, messages: Schema, contract: Contract): Note[] {
  if (!ts.isPropertySignature(member) && !ts.isPropertyDeclaration(member)) return [];
  const method = ts.isPropertySignature(member) ? member.type : member.initializer;
  const message = fieldOf(messages, member.name.getText());
  if (!message || !ts.isFunctionLike(method)) return [];
  const fields = namedTypes(contract).get(referenceOf(message) ?? "") ?? message;
  const argument = method.parameters[0]?.type;
  return [{ node: member, text: message.description }, ...(argument ? notesOnFields(argument, fields) : [])];
}

export function commentClient(source: string, contract: Contract, subject: string): string {
  const { statements } = parse(source);
  const clients = statements.filter((each) => ts.isClassDeclaration(each) || ts.isInterfaceDeclaration(each));
  const notes = clients.flatMap((node) => {
    const onlyQueries = /(QueryClient|ReadOnlyInterface)$/.test(node.name?.text ?? "");
    const messages = (onlyQueries ? contract.query : contract.execute) ?? {};
    const text = onlyQueries
      ? `Queries ${subject}.`
      : `Queries ${subject}, and sends it messages as \`sender\`.`;
    return [{ node, text }, ...node.members.flatMap((member) => notesOnMethod(member, messages, contract))];
  });
  return withNotes(source, notes);
}
