// This folder keeps the import paths of version 0.1.0 working. New code imports "lookout-client".
// It names that package's source, so that it needs nothing installed or built, as before.
export * from "../../../client/src/contracts.js";
