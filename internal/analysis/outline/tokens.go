package outline

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Span is a stretch of a text, in bytes. End is left out.
type Span struct{ Start, End int }

// Kind says what a token or an item is.
type Kind uint8

// The kinds. Open and Comment are only tokens, and List is only an item.
const (
	Word   Kind = iota // a symbol, a number, NIL, T or _
	String             // with its quotes
	Char               // with its ^
	Prefix             // ' ` or ~
	List
	Open
	Close
	Dot
	Comment // without its line end
)

// Token is a piece of a text that holds no other.
type Token struct {
	Span
	Kind       Kind
	Unfinished bool // the text ends inside this string or character
}

// Tokens cuts a text where the reader does. Only white space is left out.
func Tokens(text string) iter.Seq[Token] { return tokensFrom(text, 0) }

func tokensFrom(text string, start int) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		for at := skip(text, start, isSpace); at < len(text); {
			token := tokenAt(text, at)
			if !yield(token) {
				return
			}
			at = skip(text, token.End, isSpace)
		}
	}
}

func tokenAt(text string, start int) Token {
	token := Token{Span: Span{start, start + 1}}
	switch text[start] {
	case '(':
		token.Kind = Open
	case ')':
		token.Kind = Close
	case '\'', '`', '~':
		token.Kind = Prefix
	case '#':
		token.Kind, token.End = Comment, skip(text, start, func(c rune) bool { return c != '\n' && c != '\r' })
	case '^':
		token.Kind, token.End = Char, start+1+charLength(text[start+1:])
		token.Unfinished = token.End == start+1
	case '"':
		for ; token.End < len(text) && text[token.End] != '"'; token.End++ {
			if text[token.End] == '\\' {
				token.End++
			}
		}
		token.Kind, token.Unfinished = String, token.End >= len(text)
		token.End = min(token.End+1, len(text))
	default:
		if token.End = skip(text, start, func(c rune) bool { return !EndsWord(c) }); text[start:token.End] == "." {
			token.Kind = Dot
		}
	}
	return token
}

// charLength returns how many bytes after a ^ belong to its character.
func charLength(text string) int {
	if strings.HasPrefix(text, "\r\n") || len(text) > 1 && text[0] == '\\' && strings.IndexByte(`ntre\`, text[1]) >= 0 {
		return 2
	}
	_, size := utf8.DecodeRuneInString(text)
	return size
}

// skip returns the offset of the first character from start on that is not accepted.
func skip(text string, start int, accepts func(rune) bool) int {
	for i, c := range text[start:] {
		if !accepts(c) {
			return start + i
		}
	}
	return len(text)
}

func isSpace(c rune) bool { return unicode.IsSpace(c) || c == '\uFEFF' }

// EndsWord reports whether a character cannot be part of a word.
func EndsWord(c rune) bool {
	switch c {
	case '(', ')', '"', '\'', '`', '~', '#', '^':
		return true
	}
	return isSpace(c)
}

// Progress follows a text that arrives line by line. Its zero is an empty text.
type Progress struct {
	depth                 int
	inString, afterPrefix bool
}

// Add takes the next line, with its line end.
func (p *Progress) Add(line string) {
	if p.inString {
		line = `"` + line
	}
	for token := range Tokens(line) {
		switch token.Kind {
		case Comment:
			continue
		case Open:
			p.depth++
		case Close:
			p.depth = max(p.depth-1, 0)
		default:
		}
		p.inString, p.afterPrefix = token.Unfinished, token.Kind == Prefix
	}
}

// IsOpen reports whether the text so far stops inside a form.
func (p *Progress) IsOpen() bool { return p.depth > 0 || p.inString || p.afterPrefix }
