package conform

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/mnml/mnml/internal/cases"
	"github.com/mnml/mnml/internal/host"
)

// Rule is the cases of one file, which the report sums up in one line.
type Rule struct {
	Name  string
	Cases []cases.Case
}

// The file rules/2-some-words.txt is the second rule of the built-in suite, "some words".
//
//go:embed rules/*.txt
var builtIn embed.FS

// Load reads case files, and the .txt files beneath folders. Without a path it gives the built-in suite.
// A path that holds no case is an error.
func Load(paths []string) ([]Rule, error) {
	if len(paths) == 0 {
		rules, err := loadFolder(builtIn, "")
		for i, rule := range rules {
			_, words, _ := strings.Cut(strings.TrimSuffix(rule.Name, ".txt"), "-")
			rules[i].Name = strings.ReplaceAll(words, "-", " ")
		}
		return rules, err
	}
	var all []Rule
	for _, path := range paths {
		rules, err := loadPath(path)
		if err != nil {
			return nil, err
		}
		if len(rules) == 0 {
			return nil, fmt.Errorf(`%s holds no case; a case starts with a line "## title", in a folder's .txt files`, path)
		}
		all = append(all, rules...)
	}
	return all, nil
}

func loadPath(path string) ([]Rule, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return loadFolder(os.DirFS(path), path)
	}
	return loadFile(path, func() (fs.File, error) { return os.Open(path) })
}

func loadFolder(folder fs.FS, folderName string) (all []Rule, err error) {
	err = fs.WalkDir(folder, ".", func(path string, entry fs.DirEntry, err error) error {
		name := filepath.Join(folderName, path)
		switch {
		case err != nil:
			return host.Failure(err, "cannot list %s", name)
		case path != "." && entry.IsDir() && strings.HasPrefix(entry.Name(), "."):
			return fs.SkipDir
		case entry.IsDir() || strings.HasPrefix(entry.Name(), ".") || !strings.EqualFold(filepath.Ext(path), ".txt"):
			return nil
		}
		rules, err := loadFile(name, func() (fs.File, error) { return folder.Open(path) })
		all = append(all, rules...)
		return err
	})
	return all, err
}

// loadFile gives one rule, or none for a file without cases.
func loadFile(name string, open func() (fs.File, error)) ([]Rule, error) {
	file, err := open()
	if err != nil {
		return nil, host.Failure(err, "cannot read %s", name)
	}
	defer func() { _ = file.Close() }()
	text, err := io.ReadAll(io.LimitReader(file, maxFile+1))
	if len(text) > maxFile {
		err = errors.New("it is larger than 16 MB")
	}
	if err != nil {
		return nil, host.Failure(err, "cannot read %s", name)
	}
	found, err := cases.ParseFile(name, text)
	if len(found) == 0 {
		return nil, err
	}
	return []Rule{{name, found}}, nil
}

const maxFile = 16 << 20
