package builtins

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"hash"
	"hash/crc32"

	"github.com/mnml/mnml/internal/kit"
	"github.com/mnml/mnml/value"
)

func hashBuiltins() []builtin {
	return []builtin{
		{
			Usage: "(hash:text ALG S)", Kinds: "symbol text -> text", Fn: hashText,
			Doc: "Returns the checksum of a string's bytes, in hex. ALG is 'sha256, 'sha512, 'sha1, 'md5 or 'crc32.",
		},
		{
			Usage: "(hash:file ALG PATH)", Kinds: "symbol text -> text", Fn: hashFile,
			Doc: "Returns the checksum of a file's bytes, as hash:text does, in constant memory.",
		},
	}
}

func algorithmArg(m *kit.Kit, v value.Value) hash.Hash {
	switch name, _ := wordOf(m, v); name {
	case "sha256":
		return sha256.New()
	case "sha512":
		return sha512.New()
	case "sha1":
		return sha1.New()
	case "md5":
		return md5.New()
	case "crc32":
		return crc32.NewIEEE()
	}
	panic(m.Expected("'sha256, 'sha512, 'sha1, 'md5 or 'crc32", v))
}

func hashText(m *kit.Kit, args []value.Value) value.Value {
	sum, text := algorithmArg(m, args[0]), m.TextArg(args[1])
	for piece := make([]byte, min(len(text), 32<<10)); text != ""; {
		n := copy(piece, text)
		m.StepBytes(n)
		sum.Write(piece[:n])
		text = text[n:]
	}
	return m.String(hex.EncodeToString(sum.Sum(nil)))
}

func hashFile(m *kit.Kit, args []value.Value) value.Value {
	sum := algorithmArg(m, args[0])
	defer m.Host.ReadFromFile(pathArg(m, args[1]))()
	in := m.Host.In
	in.KeepBytes()
	for piece := in.Peek(1); len(piece) > 0; piece = in.Peek(1) {
		sum.Write(piece)
		in.Skip(len(piece))
	}
	in.EndSeen()
	return m.String(hex.EncodeToString(sum.Sum(nil)))
}
