from collections import deque


def make_random(seed):
    def random(n):
        nonlocal seed
        seed = seed * 48271 % 2147483647
        return seed % n

    return random


def make_meter():
    count = total = worst = 0

    def record(x):
        nonlocal count, total, worst
        count, total = count + 1, total + x
        if x > worst:
            worst = x

    return {"record": record, "summary": lambda: "%d/%d/%d" % (count, total, worst)}


def make_shopper(arrived, items, on_leaving):
    def scan(count):
        nonlocal items
        items -= count
        return items <= 0

    return {"scan": scan, "leave": lambda now: on_leaving(now - arrived)}


def make_till(speed):
    queue, waiting = deque(), 0

    def enter(shopper):
        nonlocal waiting
        queue.append(shopper)
        waiting += 1

    def tick(now):
        nonlocal waiting
        if queue and queue[0]["scan"](speed):
            queue.popleft()["leave"](now)
            waiting -= 1

    return {"length": lambda: waiting, "enter": enter, "tick": tick}


def shortest(tills):
    best = tills[0]
    for till in tills[1:]:
        if till["length"]() < best["length"]():
            best = till
    return best


def simulate(minutes):
    random, waits, crowds = make_random(99), make_meter(), make_meter()
    tills = [make_till(3 + i % 4) for i in range(8)]
    for now in range(minutes):
        for _ in range(random(4)):
            shortest(tills)["enter"](make_shopper(now, 1 + random(40), waits["record"]))
        for till in tills:
            till["tick"](now)
        crowds["record"](sum([till["length"]() for till in tills]))
    return waits["summary"]() + " " + crowds["summary"]()


print(simulate(90000))
