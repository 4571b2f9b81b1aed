// What the generated events are built on.

/** What every event has beside its type and its attributes. */
export interface Emitted {
  /** The contract that emitted it. The chain sets this; all else is that contract's word. */
  contract: string;
}

/** How an attribute's text is read: as a value of that type, or as one of those words. */
export type Kind = "string" | "number" | "boolean" | string[];

/** An event's attributes. */
export type Layout = { name: string; kind: Kind; isOptional?: boolean }[];
