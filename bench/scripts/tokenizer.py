KEYWORDS = {"let", "if", "else", "while", "return", "func"}
LONG_OPERATORS = {"<=", ">=", "==", "!=", "&&", "+="}
FUNCTION = """# Step %d of the pipeline.
func step_%d(total, limit) {
  let rate = %d.25 * limit;
  while (total <= limit && rate != 0) { total += rate / 3; }
  if (total == %d) { return "exactly there"; } else { return total - 1; }
}
"""


def is_digit(c):
    return "0" <= c <= "9"


def is_letter(c):
    return "a" <= c <= "z" or "A" <= c <= "Z" or c == "_"


def in_name(c):
    return is_letter(c) or is_digit(c)


def in_number(c):
    return is_digit(c) or c == "."


def span_end(accepts, text, at):
    while at < len(text) and accepts(text[at]):
        at += 1
    return at


def tokenize(text):
    tokens, line, at = [], 1, 0

    def emit(kind, word):
        nonlocal at
        tokens.append({"kind": kind, "text": word, "line": line})
        at += len(word)

    while at < len(text):
        c = text[at]
        if c == "\n":
            line, at = line + 1, at + 1
        elif c == " ":
            at += 1
        elif c == "#":
            at = span_end(lambda d: d != "\n", text, at)
        elif is_digit(c):
            emit("number", text[at:span_end(in_number, text, at)])
        elif is_letter(c):
            word = text[at:span_end(in_name, text, at)]
            emit("keyword" if word in KEYWORDS else "name", word)
        elif c == '"':
            emit("string", text[at:span_end(lambda d: d != '"', text, at + 1) + 1])
        elif text[at:at + 2] in LONG_OPERATORS:
            emit("operator", text[at:at + 2])
        else:
            emit("operator", c)
    return tokens


def main():
    source, counts, check = "".join(FUNCTION % (i, i, i % 97, i * 31) for i in range(500)), {}, 0
    for _ in range(10):
        for token in tokenize(source):
            counts[token["kind"]] = counts.get(token["kind"], 0) + 1
            check = (check + token["line"] * len(token["text"])) % 1000003
    print(*[counts[kind] for kind in ("keyword", "name", "number", "string", "operator")], check)


main()
