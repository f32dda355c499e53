package format_test

import (
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/builtins"
	"github.com/mnml/mnml/internal/session"
	"github.com/mnml/mnml/internal/tools/format"
	"github.com/mnml/mnml/reader"
	"github.com/mnml/mnml/value"
)

func formatted(t require.TestingT, text string) string {
	result, err := format.Source([]byte(text), format.Options{})
	require.NoError(t, err, "%q", text)
	return string(result)
}

func TestStyle(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/style.txtar")
	require.NoError(t, err)
	require.NotEmpty(t, archive.Files)
	for i := 0; i < len(archive.Files); i += 2 {
		t.Run(archive.Files[i].Name, func(t *testing.T) {
			for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
				text := strings.ReplaceAll(string(archive.Files[i].Data), "\n", lineEnd)
				want := strings.ReplaceAll(string(archive.Files[i+1].Data), "\n", lineEnd)
				require.Equal(t, want, formatted(t, text))
				require.Equal(t, want, formatted(t, want))
			}
		})
	}
}

func TestWhatCannotBeSeen(t *testing.T) {
	for text, want := range map[string]string{
		"":                              "",
		" \n\t\n":                       "",
		"a":                             "a\n",
		"a  \n# b \t\n":                 "a\n# b\n",
		"(= c ^ \n)":                    "(= c ^ )\n",
		"^ \n^\n\n":                     "^ \n^\n\n",
		"^\r \na":                       "^\r \na\n",
		"\"a  \n b\"":                   "\"a  \n b\"\n",
		"(a\u00a0b\fc)\n\uFEFFd":        "(a b c)\nd\n",
		"a\r\nb\n\"c\n\"":               "a\r\nb\r\n\"c\n\"\r\n",
		"# caf\xe9\n a":                 "# caf\xe9\na\n",
		"\uFEFF( a )":                   "\uFEFF(a)\n",
		"\xFF\xFE \x00\xe9\x00":         "\xFF\xFE\xe9\x00\n\x00",
		"\xFE\xFF\x00 \xd8\x3d\xde\x00": "\xFE\xFF\xd8\x3d\xde\x00\x00\n",
	} {
		require.Equal(t, want, formatted(t, text), "%q", text)
	}
}

func TestALongLineDoesNotPushOtherCommentsOut(t *testing.T) {
	long := strings.Repeat("x", 81)
	require.Equal(t, "a  # 1\n"+long+"  # 2\nb   # 3\ncc  # 4\n", formatted(t, "a# 1\n"+long+"# 2\nb# 3\ncc# 4"))
}

func TestATextThatDoesNotReadHasTheReadersError(t *testing.T) {
	for text, want := range map[string]struct {
		offset  int
		message string
	}{
		"a (b":                  {2, "not closed"},
		"a)":                    {1, "closes nothing"},
		"\uFEFF a \"b":          {3, "not closed"},
		"(a . b c)":             {7, "only one form"},
		"a ; b":                 {2, "comments start with #"},
		"a 1e999":               {2, "too large"},
		"\"caf\xe9\"":           {4, "not valid UTF-8"},
		"\xFF\xFEa\x00\x00\xd8": {1, "not valid UTF-16"},
	} {
		result, err := format.Source([]byte(text), format.Options{})
		var problem *value.Error
		require.ErrorAs(t, err, &problem, "%q", text)
		require.Contains(t, problem.Message, want.message)
		require.EqualValues(t, want.offset+1, problem.Pos, "%q", text)
		require.Nil(t, result)
	}
}

func TestCompatKeepsWhatOnlyItReads(t *testing.T) {
	result, err := format.Source([]byte("(a  ;b) )\n)\n (c)"), format.Options{Compat: true})
	require.NoError(t, err)
	require.Equal(t, "(a ;b)))\n(c)\n", string(result))
}

func TestTheDeepestSourceStaysInProportion(t *testing.T) {
	text := strings.Repeat("(a\n", reader.MaxNesting) + strings.Repeat(")", reader.MaxNesting)
	require.Less(t, len(formatted(t, text)), 50*len(text))
}

func TestEveryFormOfTheLibraryWithABodyIsIndentedAsOne(t *testing.T) {
	s, count := session.New(session.Config{}), 0
	for _, name := range builtins.Names() {
		// The forms of prog all play one part, so they line up.
		if usage, _, _ := builtins.Describe(&s.Kit, s.Intern(name).Library); strings.HasSuffix(usage, " . BODY)") && name != "prog" {
			require.Equal(t, "("+name+" a\n  b)\n", formatted(t, "("+name+" a\nb)"))
			count++
		}
	}
	require.Greater(t, count, 10)
}
