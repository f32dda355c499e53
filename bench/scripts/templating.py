PAGE = """<html><h1>{{title}}</h1>{{#sale}}<p class="sale">{{percent}}% off at {{title}}</p>{{/sale}}
<table>{{#items}}<tr id="item-{{id}}"><td>{{name}}</td><td>{{price}} {{currency}}</td>
<td>{{#tags}}<span>{{tag}}</span>{{/tags}}</td></tr>{{/items}}</table></html>"""
NAMES = ["Nuts & bolts ", "Pipe <steel> ", "Washer "]


def parse(text):
    nodes = []
    while True:
        before, found, rest = text.partition("{{")
        tag, _, text = rest.partition("}}")
        nodes.append(("text", before, None))
        if not found or tag[0] == "/":
            return nodes, text
        if tag[0] == "#":
            body, text = parse(text)
            nodes.append(("section", tag[1:], body))
        else:
            nodes.append(("field", tag, None))


def look_up(name, contexts):
    while contexts:
        context, contexts = contexts
        if name in context:
            return context[name]


def escaped(x):
    if isinstance(x, int):
        return str(x)
    return x.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def render(nodes, contexts):
    parts = []
    for kind, name, body in nodes:
        if kind == "text":
            parts.append(name)
        elif kind == "field":
            parts.append(escaped(look_up(name, contexts)))
        else:
            parts.append("".join([render(body, (inner, contexts)) for inner in look_up(name, contexts)]))
    return "".join(parts)


def make_item(n):
    return {"id": n, "name": NAMES[n % 3] + str(n), "price": "%d.%02d" % (n * 7 % 90, n * 13 % 100),
            "tags": [{"tag": "tag" + str(n + i)} for i in range(n % 4)]}


def make_shop(n):
    return {"title": "Smith & Sons " + str(n), "currency": "EUR", "sale": [{"percent": n % 40}] if n % 2 == 0 else [],
            "items": [make_item(i) for i in range(n, n + 25)]}


nodes = parse(PAGE)[0]
print(sum(len(render(nodes, (make_shop(n), None))) for n in range(1600)))
