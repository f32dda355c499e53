package format_test

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/mnml/mnml/internal/cases"
	"github.com/mnml/mnml/internal/seeded"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/internal/testbin"
	"github.com/mnml/mnml/internal/tools/format"
	"github.com/mnml/mnml/printer"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

// read prints the forms of a text. What follows ` and ~ is printed too, and not evaluated.
func read(text []byte, options format.Options) (string, *value.Error) {
	s := session.New(session.Config{})
	var printed strings.Builder
	show := func(form value.Value) value.Value {
		printer.Write(&s.Heap, form, printer.Readable, func(piece []byte) { printed.Write(piece) })
		printed.WriteByte('\n')
		return s.Intern("evaluated").Value()
	}
	_, err := s.Try(func() value.Value {
		source := s.Sources.Add("", reader.Decode(text))
		forms := reader.New(reader.FromBytes(source.Text()), reader.Config{
			Heap: &s.Heap, Intern: s.Intern, Eval: show, Source: source, Lenient: options.Compat,
		})
		for form, ok := forms.Read(); ok; form, ok = forms.Read() {
			show(form)
		}
		return value.Nil()
	})
	return printed.String(), err
}

// comments finds the comments of a text that reads, without the formatter's scanner.
func comments(text []byte) (found []string) {
	text = reader.Decode(text)
	for i, inString := 0, false; i < len(text); i++ {
		switch c := text[i]; {
		case inString && c == '\\' || !inString && c == '^':
			i++
		case c == '"':
			inString = !inString
		case c == '#' && !inString:
			start := i
			for i < len(text) && text[i] != '\n' && text[i] != '\r' {
				i++
			}
			found = append(found, strings.TrimRight(string(text[start:i]), " \t"))
		}
	}
	return found
}

func withoutSpace(text []byte) string {
	return strings.Join(strings.Fields(string(bytes.ReplaceAll(reader.Decode(text), []byte("\uFEFF"), nil))), "")
}

// checkProperties reports whether the text could be formatted.
func checkProperties(t require.TestingT, text []byte, options format.Options) bool {
	forms, unreadable := read(text, options)
	result, err := format.Source(text, options)
	if unreadable != nil {
		var refusal *value.Error
		require.ErrorAs(t, err, &refusal)
		require.Equal(t, unreadable.Error(), refusal.Error())
		require.Equal(t, unreadable.Pos, refusal.Pos)
		return false
	}
	if err != nil {
		require.ErrorContains(t, err, "not valid UTF-16")
		return false
	}
	formsAfter, unreadable := read(result, options)
	require.Nil(t, unreadable, "%q", result)
	require.Equal(t, forms, formsAfter, "the forms")
	require.Equal(t, comments(text), comments(result), "the comments")
	require.Equal(t, withoutSpace(text), withoutSpace(result), "the spelling")
	again, err := format.Source(result, options)
	require.NoError(t, err)
	require.Equal(t, string(result), string(again), "a second formatting")
	return true
}

func TestEveryLispFileOfTheProject(t *testing.T) {
	count := 0
	require.NoError(t, filepath.WalkDir(testbin.Root(), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || filepath.Ext(path) != ".l" {
			return err
		}
		text, err := os.ReadFile(path)
		// Some are programs for the C interpreter, and read only as that does.
		require.True(t, checkProperties(t, text, format.Options{}) || checkProperties(t, text, format.Options{Compat: true}), path)
		count++
		return err
	}))
	require.Greater(t, count, 40)
}

// program draws source that reads, with any white space and comments between its tokens.
func program(t *rapid.T) string {
	var text strings.Builder
	pick := func(choices ...string) { text.WriteString(rapid.SampledFrom(choices).Draw(t, "")) }
	gap := func(least int) {
		for range rapid.IntRange(least, 2).Draw(t, "gaps") {
			pick(" ", " ", "\n", "\n", "\t", "\n\n\n", "\r\n", "\r", "\u00a0", "# note\n", "#(\" \r\n", "#\n")
		}
	}
	var form func(depth int)
	form = func(depth int) {
		switch choice := rapid.IntRange(0, 9).Draw(t, "form"); {
		case depth == 0 || choice < 4:
			pick("a", "def", "let", `\`, "if", "with-x", "long-name", "日本", "NIL", "_", "007", "-1.50", "a.b", "..",
				`""`, `"a # ) \" \\"`, "\"two \n lines\"", "\"\r\n\"", "^a", "^ ", "^(", "^#", `^"`, "^^", `^\`, `^\\`, `^\n`, "^\n", "^\r")
		case choice == 4:
			pick("'", "`")
			gap(0)
			form(depth - 1)
		default:
			pick("(")
			gap(0)
			count := rapid.IntRange(0, 4).Draw(t, "elements")
			for range count {
				pick("", "", "", "~")
				form(depth - 1)
				gap(1)
			}
			if count > 0 && choice == 5 {
				pick(".")
				gap(1)
				form(depth - 1)
				gap(0)
			}
			pick(")")
		}
	}
	for range rapid.IntRange(1, 3).Draw(t, "forms") {
		gap(1)
		form(4)
	}
	gap(0)
	return text.String()
}

func TestGeneratedPrograms(t *testing.T) {
	seeded.Check(t, 1000, func(t *rapid.T) {
		require.True(t, checkProperties(t, []byte(program(t)), format.Options{}))
	})
}

func FuzzSource(f *testing.F) {
	all, err := cases.Load(os.DirFS(filepath.Join(testbin.Root(), "conformance")))
	require.NoError(f, err)
	for _, c := range all {
		if c.File == "syntax.txt" || c.File == "closures.txt" {
			f.Add([]byte(c.Source), c.Want == "")
		}
	}
	f.Add([]byte("\xFF\xFE(\x00a\x00 \x00)\x00"), false)
	f.Add([]byte("( # a\r\n b # c\r\n ) ) ' # d\n e"), true)
	f.Fuzz(func(t *testing.T, text []byte, compat bool) { checkProperties(t, text, format.Options{Compat: compat}) })
}
