REGIONS = ["north", "south", "east", "west", "centre", "overseas"]
seed = 2024


def random(n):
    global seed
    seed = seed * 48271 % 2147483647
    return seed % n


def make_order():
    return {"region": REGIONS[random(6)], "month": 1 + random(12), "product": "SKU-%04d" % random(800),
            "customer": "customer " + str(random(9000)), "quantity": 1 + random(9), "cents": 99 + random(20000)}


def summarise(key_of, orders):
    groups = {}
    for order in orders:
        key, amount = key_of(order), order["quantity"] * order["cents"]
        if key not in groups:
            groups[key] = {"key": key, "orders": 0, "total": 0, "largest": 0}
        group = groups[key]
        group["orders"] += 1
        group["total"] += amount
        group["largest"] = max(group["largest"], amount)
    return groups.values()


def report(key_of, orders):
    return ["%s: %d orders, %.2f in all, at most %d" % (g["key"], g["orders"], g["total"] / 100.0, g["largest"])
            for g in sorted(summarise(key_of, orders), key=lambda g: (-g["total"], g["key"]))]


orders = [make_order() for _ in range(120000)]
large = [order for order in orders if order["quantity"] > 5]
lines = (report(lambda order: order["region"] + "/" + str(order["month"]), orders)
         + report(lambda order: order["product"], orders)
         + report(lambda order: order["customer"], orders)
         + report(lambda order: order["product"] + " " + order["region"], large))
check = 0
for line in lines:
    check = (check * 31 + len(line)) % 1000003
print(len(lines), check)
