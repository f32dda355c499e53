package builtins

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "write docs/library.md anew")

const manualPath = "../docs/library.md"

const manualIntroduction = `<!-- Generated from builtins/ and lib/ by "go generate ./builtins". Do not edit. -->

# Library

Every name here is bound when a program starts, except those of the module ´test´. In a signature, ´[X]´ is optional,
´...´ repeats, and what follows a dot is not evaluated first. A function that is given too few arguments curries.
´(doc F)´ shows these lines from a program.

`

const manualLoading = `
## Loading

| Argument of ´load´ | Loads | Gives |
|---|---|---|
| ´"path"´ | A script, relative to the file that is being loaded, or else to the working directory. ´~/´ is the home folder. | Its last value |
| ´"@lib/NAME.l"´ | The first such script in the folders of ´MNML_SCRIPT_PATH´, which is written like ´PATH´, or else a built-in file. | Its last value; for a built-in file, its last name |
| ´'mod´, ´'(mod . T)´ | All names of a module on this page. | Its symbols |
| ´'(mod sym ...)´ | Some names of a module. | Those symbols |

Each ´load´ runs the script or binds the names again, so ´(load 'math)´ undoes a redefinition of ´+´. An unknown file,
module or symbol is an ´io´ error, and so is a cycle of loads. A sandbox has only the modules and the built-in files.

| Built-in file | Binds |
|---|---|
`

func TestManualIsCurrent(t *testing.T) {
	want := manual()
	if *update {
		require.NoError(t, os.WriteFile(manualPath, []byte(want), 0o644))
	}
	got, err := os.ReadFile(manualPath)
	require.NoError(t, err)
	require.Equal(t, want, strings.ReplaceAll(string(got), "\r\n", "\n"), "docs/library.md is stale: run go generate ./builtins")
}

func manual() string {
	var page strings.Builder
	page.WriteString(manualIntroduction)
	links := []string{"[Loading](#loading)", "[Globals](#globals)"}
	for _, module := range standard().modules {
		links = append(links, fmt.Sprintf("[%s](#%[1]s)", module.name))
	}
	page.WriteString(strings.Join(links, " · ") + "\n" + manualLoading)
	writeBuiltInFiles(&page)

	page.WriteString("\n## Globals\n\n| Name | Value |\n|---|---|\n")
	for _, g := range allGlobals() {
		writeRow(&page, g.name, g.doc)
	}
	for _, module := range standard().modules {
		fmt.Fprintf(&page, "\n## %s\n\n%s", module.name, module.about)
		if module.onRequest {
			fmt.Fprintf(&page, ` Load it first: ´(load "@lib/%s.l")´.`, module.name)
		}
		page.WriteString("\n\n| Signature | Meaning |\n|---|---|\n")
		for _, e := range standard().members[module.name] {
			usage, doc := e.describe()
			writeRow(&page, usage, doc)
		}
	}
	return strings.ReplaceAll(page.String(), "´", "`")
}

func writeBuiltInFiles(page *strings.Builder) {
	for _, row := range []struct {
		stems []string
		binds string
	}{
		{moduleFiles(), "The module of that name. `@lib/filter.l` binds the `filter` that drops."},
		{oneNameFiles(), "That name."},
	} {
		fmt.Fprintf(page, "| %s | %s |\n", codeSpans(row.stems), row.binds)
	}
	for _, stem := range []string{"append", "trim", "orelse"} {
		fmt.Fprintf(page, "| `%s` | %s |\n", stem, codeSpans(builtInFile(stem)))
	}
}

func codeSpans(names []string) string {
	return "`" + strings.ReplaceAll(strings.Join(names, "` `"), "|", `\|`) + "`"
}

func writeRow(page *strings.Builder, usage, doc string) {
	plain := strings.NewReplacer("|", `\|`, `\`, `\\`, "<", `\<`, "*", `\*`, "_", `\_`, "`", "\\`", "$", `\$`)
	fmt.Fprintf(page, "| %s | %s |\n", codeSpans([]string{usage}), plain.Replace(doc))
}
