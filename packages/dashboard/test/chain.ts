// The real chain that scripts/dashboard.sh starts. The client's tests set it up in the same way.
export * from "../../client/test/chain";
