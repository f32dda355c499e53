package builtins

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEveryNameIsDefinedOnceWithAOneLineDoc(t *testing.T) {
	for module, members := range standard().members {
		for _, e := range members {
			assert.Same(t, standard().byName[e.name], e, "%s of the module %s is defined again", e.name, module)
			usage, doc := e.describe()
			assert.Regexp(t, `^\(`+regexp.QuoteMeta(e.name)+`( .+)?\)$`, usage)
			assert.Regexp(t, `^[^\n]+\.$`, doc, e.name)
		}
	}
}

func TestDefsAreFoundByTheirLayout(t *testing.T) {
	file := "# A file.\n\n(def one (a . rest)\n  \"Is public.\"\n  a)\n\n(def two ()\n  (one \"x\"))\n"
	for _, lineEnd := range []string{"\n", "\r\n"} {
		var found []string
		for def := range lispDefs(strings.ReplaceAll(file, "\n", lineEnd)) {
			found = append(found, def.usage()+" "+def.doc)
		}
		assert.Equal(t, []string{"(one A . REST) Is public.", "(two) "}, found)
	}
}

func BenchmarkNewRegistry(b *testing.B) {
	for b.Loop() {
		newRegistry()
	}
}
