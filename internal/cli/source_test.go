package cli_test

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/testbin"
)

func inUTF16(order binary.AppendByteOrder, text string) string {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		encoded = order.AppendUint16(encoded, unit)
	}
	return string(encoded)
}

// everyWay runs a script as a file, in the sandbox, and from standard input.
func everyWay(t *testing.T, script string, check func(got testbin.Result)) {
	path := filepath.Join(t.TempDir(), "a.l")
	require.NoError(t, os.WriteFile(path, []byte(script), 0o644))
	check(testbin.Run(t, "", path))
	check(testbin.Run(t, "", "--sandbox", path))
	check(testbin.Run(t, script))
}

func TestScriptsAsPeopleSaveThem(t *testing.T) {
	const script = "#!/usr/bin/env mnml\n(printl \"é\n🙂\") # café\n (oops)\n"
	for name, saved := range map[string]string{
		"plain":           script,
		"mark":            "\uFEFF" + script,
		"CRLF":            strings.ReplaceAll(script, "\n", "\r\n"),
		"CR":              strings.ReplaceAll(script, "\n", "\r"),
		"UTF-16LE":        inUTF16(binary.LittleEndian, "\uFEFF"+strings.ReplaceAll(script, "\n", "\r\n")),
		"UTF-16BE":        inUTF16(binary.BigEndian, "\uFEFF"+script),
		"tabs":            strings.ReplaceAll(script, " ", "\t"),
		"no-break spaces": strings.ReplaceAll(script, " ", "\u00A0"),
		"no last newline": strings.TrimSpace(script),
		"Latin-1 comment": strings.ReplaceAll(script, "café", "caf\xE9"),
	} {
		t.Run(name, func(t *testing.T) {
			everyWay(t, saved, func(got testbin.Result) {
				assert.Equal(t, "\"é\\n🙂\"\n", got.Stdout)
				assert.Contains(t, got.Stderr, ":4:2: unbound error: oops is not bound\n")
			})
		})
	}
}

func TestScriptsThatCannotBeReadNameTheCause(t *testing.T) {
	for saved, want := range map[string]string{
		"(prinl \"caf\xE9\")":                     `:1:12: syntax error: .*not valid UTF-8.*encoding`,
		"(prinl 1) # a\x00b":                      `:1:14: syntax error: a NUL byte`,
		"(prinl “hi”)":                            `:1:8: syntax error: “ is a curly quote`,
		inUTF16(binary.LittleEndian, "(prinl 1)"): `:1:2: syntax error: .*UTF-16`,
	} {
		everyWay(t, saved, func(got testbin.Result) {
			assert.Equal(t, 1, got.Status)
			assert.Regexp(t, want, got.Stderr)
		})
	}
}

func TestLinesAreCountedThroughLongDataOnStandardInput(t *testing.T) {
	script := "(while (<> (readline) \"end\"))\n" + strings.Repeat("a line ) of data\n", 30_000) + "end\n" +
		"(let ((count . 1))\n  (+ cuont 1))\n"
	assert.Equal(t, `<stdin>:30004:3: type error: + expects a number, got NIL
30004 |   (+ cuont 1))
      |   ^
  hint: cuont is not bound, so it reads as NIL; did you mean count?
`, testbin.Run(t, script).Stderr)
}
