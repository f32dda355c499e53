package csv_test

import (
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mnml/mnml/internal/csv"
)

type unmetered struct{}

func (unmetered) StepBytes(int) {}
func (unmetered) Reserve(int)   {}

// trickle is a source that never gives more than it is asked for.
type trickle struct {
	rest     []byte
	arrived  int
	mostHeld int
}

func (s *trickle) Peek(n int) []byte {
	s.arrived = min(max(s.arrived, n), len(s.rest))
	s.mostHeld = max(s.mostHeld, s.arrived)
	return s.rest[:s.arrived]
}

func (s *trickle) Skip(n int) { s.rest, s.arrived = s.rest[n:], s.arrived-n }

// recordsOf spells the header and the records with | between fields and / between rows, or gives the error.
func recordsOf(source csv.Source, options csv.Options) string {
	records, err := csv.NewRecords(source, unmetered{}, options)
	if err != nil {
		return err.Error()
	}
	rows := []string{strings.Join(records.Names, "|")}
	for {
		fields, _, err := records.Next()
		if errors.Is(err, io.EOF) {
			return strings.Join(rows, "/")
		} else if err != nil {
			return err.Error()
		}
		rows = append(rows, strings.Join(fields, "|"))
	}
}

// read also checks that the result does not depend on how the input arrives.
func read(t *testing.T, text string, options csv.Options) string {
	t.Helper()
	whole := recordsOf(csv.NewText(text), options)
	require.Equal(t, whole, recordsOf(&trickle{rest: []byte(text)}, options), "%q, a byte at a time", text)
	return whole
}

func wide(text string, bigEndian bool) string {
	var bytes []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		bytes = append(bytes, byte(unit), byte(unit>>8))
	}
	return string(bytes)
}

func TestOneTableAsItIsSaved(t *testing.T) {
	const want = "id|name|note/1|Zoë|😀/2|Bo|"
	for _, separator := range []string{",", ";", "\t"} {
		for _, text := range []string{
			"id,name,note\n1,Zoë,😀\n2,Bo,\n",
			"id,name,note\n1,Zoë,😀\n2,Bo,",
			"\n\n id , name ,note\n\n1,Zoë,😀\n  \n,,\n2,Bo,\n,,\n\"\",\"\",\"\"\n\"\"\n",
			"\"id\",\"name\",\"note\"\n\"1\", \"Zoë\" ,\"😀\"\n\"2\",\"Bo\",\"\"",
			"id,name,note,\n1,Zoë,😀,\n2,Bo,,\n",
			"id,name,note,,\n1,Zoë,😀\n2,Bo,\n",
			"id,name,note\n1,Zoë,😀,\n2,Bo,,\n",
			"sep=,\nid,name,note\n1,Zoë,😀\n2,Bo,\n",
			"SEP=,,,\nid,name,note\n1,Zoë,😀\n2,Bo,\n",
			"Staff\nid,name,note\n1,Zoë,😀\n2,Bo,\n",
			"Staff,,\nid,name,note\n1,Zoë,😀\n2,Bo,\n",
			",Staff,\n,,\nid,name,note\n1,Zoë,😀\n2,Bo,\n",
			"\"Best\" staff\n\nid,name,note\n1,Zoë,😀\n2,Bo,\n",
			"Staff, in March\n\nid,name,note\n1,Zoë,😀\n2,Bo,\n",
			"# Exported: today, by Ann\n# Source: HR\nid,name,note\n1,Zoë,😀\n2,Bo,\n",
			"Office:,Graz\n\nid,name,note\n1,Zoë,😀\n2,Bo,\n",
			"Office:,Graz\nMonth:,March\nBy:,Ann\nFor:,Bo\n\nid,name,note\n1,Zoë,😀\n2,Bo,\n",
		} {
			text = strings.ReplaceAll(text, ",", separator)
			for _, end := range []string{"\n", "\r\n", "\r"} {
				text := strings.ReplaceAll(text, "\n", end)
				for _, saved := range []string{text, "\uFEFF" + text, wide("\uFEFF"+text, false), wide("\uFEFF"+text, true), wide(text, false), wide(text, true)} {
					require.Equal(t, want, read(t, saved, csv.Options{}), "%q saved as %q", text, saved)
				}
			}
		}
	}
}

func TestWhatOnlyLooksLikeSomethingElse(t *testing.T) {
	for text, want := range map[string]string{
		"":                                       "",
		"id,\"a;b\"":                             "id|a;b",
		"a;b":                                    "a|b",
		"id;price\n1;2,5\n2;3,5\n":               "id|price/1|2,5/2|3,5",
		"item;price, net\nnail;2,5\n":            "item|price, net/nail|2,5",
		"name\tcity, state\nAnn\tAustin, TX\n":   "name|city, state/Ann|Austin, TX",
		"id,tags\n1,a;b;c\n2,d;e;f\n":            "id|tags/1|a;b;c/2|d;e;f",
		"name\nAnn\nLee; Bo\nCy\n":               "name/Ann/Lee; Bo/Cy",
		"name\n\"Lee, Ann\"\n\"\"\nBo\n":         "name/Lee, Ann//Bo",
		"name,\nAnn,\n":                          "name/Ann",
		",score\nAnn,absent\nBo,5\n":             "|score/Ann|absent/Bo|5",
		"#,name\n1,Ann\n":                        "#|name/1|Ann",
		"# x,y\n1,2\n":                           "# x|y/1|2",
		"name,score\n\nAnn,absent\n\nBo,5\n":     "name|score/Ann|absent/Bo|5",
		"a,b,c\nx,,\n\nd,e,f\n1,2,3\n":           "a|b|c/x||/d|e|f/1|2|3",
		"size,note\n5\" nail,say \"hi\"\n":       "size|note/5\" nail|say \"hi\"",
		"a,b\n\"x\r\ny\",\"\"\"\"\n":             "a|b/x\r\ny|\"",
		"sep=x,y\n1,2\n":                         "sep=x|y/1|2",
		"sep=|\na|b,c\n1|2,3\n":                  "a|b,c/1|2,3",
		"sep=¦\na¦b\n1§¦\"2\"\n":                 "a|b/1§|2",
		"GDP\n\ncountry,2020,2021\nChad,1,2\n":   "country|2020|2021/Chad|1|2",
		"Who lives where\nname,city\nAnn,Graz\n": "name|city/Ann|Graz",
	} {
		assert.Equal(t, want, read(t, text, csv.Options{}), "%q", text)
	}
}

func TestFaultsNameTheLineAndTheCure(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\n1,2\n3\n":                           `^line 3: .*width of 1.*header on line 1 has 2.*option skip.*option sep`,
		"a,b\r\"x\ry\",2\r\r1,2,3\r":              `^line 5: .*width of 3`,
		"name,note\nAnn,x\nLee, Bo,\n":            `^line 3: .*width of 3`,
		"name,note\nLee, Bo,\nAnn,x\n":            `^line 3: .*width of 2, the first has 3`,
		"name\nLee, Ann\nKim, Bo\n":               `^line 2: .*width of 2.*option sep`,
		"unit price\n1,5\n2,5\n":                  `^line 2: .*width of 2`,
		"price\n\n1,5\n2,5\n":                     `^line 3: .*width of 2`,
		"Staff\nname,city\nAnn,Graz\n":            `^line 2: .*option skip`,
		"Staff,\nname,city\nAnn,Graz\n":           `^line 1: .*\(skip \. 0\) or \(skip \. 1\)`,
		"Who,,Pay\nname,city,net\nAnn,Graz,5\n":   `^line 1: .*\(skip \. 0\) or \(skip \. 1\)`,
		"a,b\nx,y\n\nc,d,e\n1,2,3\n":              `^line 4: .*width of 3`,
		"a,b\n\nx,y,z\n":                          `^line 3: .*width of 3`,
		"a,,,b\n1,2,3,4\n":                        `^line 2: several columns.*option skip`,
		"\nid, id\n1,2\n":                         `^line 2: columns 1 and 2 are both named "id".*option skip`,
		"a,b;c\nd,e;f\n":                          `^line 1: the separator could be.*option sep`,
		"a,b\n1,2\n3,\"x\n4,y\n":                  `^line 3: a quote is opened and never closed`,
		"a,b\n1,\"x\n2,\"y\"\n":                   `^line 2: a quote seems to be left open.*line 3`,
		"a,b\n1,\"x\"y\n":                         `^line 2: "y" follows a closing quote.*option sep`,
		"a,b\n1,\"x\ncaf\xE9\"\n":                 `^line 3: the byte 0xE9 is not UTF-8.*option encoding`,
		wide("\uFEFFa\nb", false) + "\x00\xD8..":  `^line 2: the bytes are not UTF-16.*option encoding`,
		wide("\uFEFFa\nb", false) + "x":           `^line 2: the bytes are not UTF-16`,
		"PK\x03\x04\x14\x00":                      `^line 1: this is a zip archive`,
		"a\x00\x00\x00,\x00\x00\x00b\x00\x00\x00": `^line 1: the header holds a zero byte`,
	} {
		assert.Regexp(t, want, read(t, text, csv.Options{}), "%q", text)
	}
}

func TestOptionsSettleWhatIsUnclear(t *testing.T) {
	assert.Equal(t, "a,b|c/d,e|f", read(t, "a,b;c\nd,e;f\n", csv.Options{Separator: ";"}))
	assert.Equal(t, "a|b/1|2", read(t, "sep=;\na b\n1 2\n", csv.Options{Separator: " "}))
	assert.Equal(t, "name|city/Ann|Graz", read(t, "sep=;\r\n\"Staff\r\nname;city\r\nAnn;Graz", csv.Options{Skip: 2, SkipGiven: true}))
	assert.Equal(t, "a||c/x|y|z/1|2|3", read(t, "a,,c\nx,y,z\n1,2,3\n", csv.Options{SkipGiven: true}))
	assert.Empty(t, read(t, "a\nb\n", csv.Options{Skip: 1 << 40, SkipGiven: true}))
	for name, text := range map[string]string{
		"windows-1252": "\xE9\n1", "CP1252": "\xE9\n1", "latin-1": "\xE9\n1", "ISO_8859-15": "\xE9\n1", "mac-roman": "\x8E\n1",
		"cp850": "\x82\n1", "utf8": "é\n1", "utf-16be": wide("é\n1", true), "utf-16": wide("é\n1", false),
	} {
		require.NotNil(t, csv.EncodingNamed(name), name)
		assert.Equal(t, "é/1", read(t, text, csv.Options{Encoding: csv.EncodingNamed(name)}), name)
	}
	assert.Nil(t, csv.EncodingNamed("latin-10x"))
}

func TestALongInputIsNotHeld(t *testing.T) {
	source := &trickle{rest: []byte("a,b\n" + strings.Repeat("1,2\n", 10_000))}
	assert.Len(t, recordsOf(source, csv.Options{}), len("a|b")+10_000*len("/1|2"))
	assert.Less(t, source.mostHeld, 200)
}

func TestARowHasALimit(t *testing.T) {
	source := &trickle{rest: append([]byte("a\n\""), make([]byte, csv.MaxRowSize+100)...)}
	assert.Contains(t, recordsOf(source, csv.Options{}), "line 2: the row is longer than 64 MB")
	assert.LessOrEqual(t, source.mostHeld, csv.MaxRowSize+1)
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	pieces := []string{"a", "é", "1", ",", ";", "\t", "\"", "\n", "\r", " ", "sep=", "\uFEFF", "#"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		var text strings.Builder
		var want [][]string
		writer, width := csv.Writer{Separator: ",", Raw: true, Add: func(s string) { text.WriteString(s) }}, 1+random.IntN(3)
		for range 1 + random.IntN(4) {
			row := make([]string, width)
			for i := range row {
				for range random.IntN(4) {
					row[i] += pieces[random.IntN(len(pieces))]
				}
				writer.Field(row[i])
			}
			if writer.EndRow(); width == 1 || strings.TrimSpace(strings.Join(row, "")) != "" {
				want = append(want, row)
			}
		}
		reader, err := csv.NewReader(csv.NewText(text.String()), unmetered{}, csv.Options{})
		require.NoError(t, err, "%q", text.String())
		var got [][]string
		for fields, _, err := reader.Row(); !errors.Is(err, io.EOF); fields, _, err = reader.Row() {
			require.NoError(t, err, "%q", text.String())
			got = append(got, slices.Clone(fields))
		}
		require.Equal(t, want, got, "%q", text.String())
	}
}

func TestAnyInputGivesOneResultHoweverItArrives(t *testing.T) {
	pieces := []string{"a", "b c", "1", ",", ",", ";", "\t", "\"", "\n", "\n", "\r", " ", "sep=", "¦", "#", ":", "\xFF\xFE", "\x00", "\xD8"}
	random := rand.New(rand.NewPCG(3, 4))
	for range 10_000 {
		var text strings.Builder
		for range random.IntN(24) {
			text.WriteString(pieces[random.IntN(len(pieces))])
		}
		read(t, text.String(), csv.Options{})
	}
}

func FuzzRecords(f *testing.F) {
	for _, text := range []string{"a,b\n1,\"2\"\r\n", "sep=;\nT;;\n;;\na;b;c\n1;2,5;3", "\xFF\xFEa\x00\t\x00", "# a\n\"b\" ,c\r"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { read(t, text, csv.Options{}) })
}
