// Package agreement tests that no program can tell the fast path from the
// reference evaluator. It holds only tests; README.md says how to run them longer.
package agreement
