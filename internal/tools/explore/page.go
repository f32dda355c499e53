package explore

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io/fs"
	"path"
	"strings"

	"github.com/mnml/mnml/internal/tools/explore/trace"
)

// This file puts the page together. Served or written, it is one file that
// holds the style sheet, the modules and a recording, and fetches nothing.

//go:embed web
var web embed.FS

// content is what main.js unpacks.
type content struct {
	Recording *trace.Recording `json:"recording"`
	Note      string           `json:"note"`
	Rule      string           `json:"rule"`
	Programs  []*program       `json:"programs,omitempty"`
}

// pageOf records a program, and returns its page. Only a served page has a menu.
func pageOf(ctx context.Context, o Options, p *program, menu []*program) ([]byte, error) {
	recording, err := p.record(ctx, o)
	if err != nil {
		return nil, err
	}
	c := content{Recording: recording, Note: p.Note, Rule: "lexical", Programs: menu}
	if o.Compat {
		c.Rule = "compat"
	}
	packed, err := pack(c)
	if err != nil {
		return nil, err
	}
	modules, err := importMap()
	if err != nil {
		return nil, err
	}

	// Only scripts with the nonce run. No program can hold a hash of itself, and equal runs give equal pages.
	nonce := fmt.Sprintf("%x", sha256.Sum256([]byte(packed)))
	policy := fmt.Sprintf("default-src 'none'; script-src 'nonce-%s'; style-src 'nonce-%[1]s'; img-src data:; base-uri 'none'", nonce)
	if menu != nil {
		policy += "; connect-src 'self'"
	}
	return []byte(strings.NewReplacer(
		"{{policy}}", policy, "{{nonce}}", nonce, "{{style}}", embedded(web, "web/style.css"),
		"{{modules}}", modules, "{{content}}", packed,
	).Replace(embedded(web, "web/index.html"))), nil
}

// pack returns the content as JSON, compressed and in base64. That makes a long
// run small enough to mail, and leaves nothing in it that HTML could take for markup.
func pack(c content) (string, error) {
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	if err := json.NewEncoder(compressor).Encode(c); err != nil {
		return "", err
	}
	err := compressor.Close()
	return base64.StdEncoding.EncodeToString(packed.Bytes()), err
}

// importMap returns an import map that holds each module as a data: URL.
// Such a module has no folder, so its imports lose their "./".
func importMap() (string, error) {
	names, err := fs.Glob(web, "web/*.js")
	if err != nil {
		return "", err
	}
	imports := map[string]string{}
	for _, name := range names {
		code := strings.ReplaceAll(embedded(web, name), ` from "./`, ` from "`) + "//# sourceURL=" + name
		imports[path.Base(name)] = "data:text/javascript;charset=utf-8;base64," + base64.StdEncoding.EncodeToString([]byte(code))
	}
	text, err := json.Marshal(map[string]map[string]string{"imports": imports})
	return string(text), err
}

// embedded returns a file that the binary is known to hold.
func embedded(files embed.FS, name string) string {
	text, err := files.ReadFile(name)
	if err != nil {
		panic(err)
	}
	return string(trace.Normalise(text))
}
