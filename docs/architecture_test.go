package docs_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/testbin"
)

const modulePath = "github.com/mnml/mnml/"

// layers gives each package that the architecture page names the number of its row.
type layers map[string]int

func readLayers(t *testing.T) layers {
	page, err := os.ReadFile(path.Join(testbin.Root(), "docs", "architecture.md"))
	require.NoError(t, err)
	_, section, _ := strings.Cut(string(page), "## Packages")
	section, _, _ = strings.Cut(section, "\n## ")
	rows := layers{}
	for row, line := range regexp.MustCompile("(?m)^\\| (`.*?) \\|").FindAllStringSubmatch(section, -1) {
		for name := range strings.SplitSeq(line[1], ", ") {
			rows[strings.Trim(name, "`")] = row
		}
	}
	return rows
}

// rowOf returns the row of a package, which is that of the folder around it unless it is named itself.
func (l layers) rowOf(folder string) (row int, ok bool) {
	for ; folder != "."; folder = path.Dir(folder) {
		if row, ok = l[folder]; ok {
			break
		}
	}
	return row, ok
}

// sourceFile is a Go file of the product: no test, benchmark or example.
type sourceFile struct {
	path       string
	imports    []string // of the project's own packages
	hasComment bool     // on the package
}

func sourceFiles(t *testing.T) (files []sourceFile) {
	root := os.DirFS(testbin.Root())
	require.NoError(t, fs.WalkDir(root, ".", func(name string, _ fs.DirEntry, err error) error {
		if slices.Contains([]string{".git", "bench", "examples", "node_modules", "testdata"}, path.Base(name)) {
			return fs.SkipDir
		}
		if err != nil || path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") || path.Dir(name) == "." {
			return err
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), path.Join(testbin.Root(), name), nil, parser.ImportsOnly|parser.ParseComments)
		require.NoError(t, err)
		file := sourceFile{path: name, hasComment: parsed.Doc != nil}
		for _, spec := range parsed.Imports {
			if imported, _ := strconv.Unquote(spec.Path.Value); strings.HasPrefix(imported, modulePath) {
				file.imports = append(file.imports, strings.TrimPrefix(imported, modulePath))
			}
		}
		files = append(files, file)
		return nil
	}))
	return files
}

func TestImportsPointOneWay(t *testing.T) {
	rows, commented := readLayers(t), map[string]bool{}
	for _, file := range sourceFiles(t) {
		folder := path.Dir(file.path)
		commented[folder] = commented[folder] || file.hasComment
		row, listed := rows.rowOf(folder)
		assert.True(t, listed, "%s is in no row of the architecture page", folder)
		for _, imported := range file.imports {
			other, _ := rows.rowOf(imported)
			assert.LessOrEqual(t, other, row, "%s imports %s, from a row below its own", file.path, imported)
		}
	}
	for folder, hasComment := range commented {
		assert.True(t, hasComment, "%s has no package comment", folder)
	}
	for folder := range rows {
		assert.DirExists(t, path.Join(testbin.Root(), folder))
	}
}

func TestBuiltinsNeedOnlyTheKit(t *testing.T) {
	// These put the library together, describe functions, or support the forms of control.
	glue := []string{"registry.go", "lisp.go", "describe.go", "control.go"}
	for _, file := range sourceFiles(t) {
		if path.Dir(file.path) == "builtins" && !slices.Contains(glue, path.Base(file.path)) {
			assert.NotContains(t, file.imports, "internal/machine", file.path)
		}
	}
}
