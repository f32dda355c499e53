// Package lib holds the part of the library that is written in Lisp, one file a module.
//
// A file is a series of def forms, each of which starts a line, so that one can be found and read without the others.
// A def with a docstring on its second line is public; the others are seen by the library alone.
package lib

import _ "embed"

// Args is the source of the module args.
//
//go:embed args.l
var Args string

// Term is the source of the module term.
//
//go:embed term.l
var Term string

// Test is the source of the module test.
//
//go:embed test.l
var Test string
