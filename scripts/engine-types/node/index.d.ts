// Stands in for Node's types when the engine is checked. Papa Parse's types ask for the real ones, which would let
// `process` and `Buffer` through.
export {};
