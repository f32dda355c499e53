def make_version(count, skip):
    return ["line " + str(i * i % 211) for i in range(count) if i % skip != 0]


def common_lengths(old, new):
    lengths = [[0] * (len(new) + 1) for _ in range(len(old) + 1)]
    for i, line in enumerate(old):
        above, row = lengths[i], lengths[i + 1]
        for j in range(len(new)):
            row[j + 1] = above[j] + 1 if line == new[j] else max(above[j + 1], row[j])
    return lengths


def changes(old, new):
    lengths, i, j, script = common_lengths(old, new), len(old), len(new), []
    while i > 0 or j > 0:
        if i > 0 and j > 0 and old[i - 1] == new[j - 1]:
            i, j = i - 1, j - 1
        elif j > 0 and (i == 0 or lengths[i][j - 1] >= lengths[i - 1][j]):
            j -= 1
            script.append("+" + new[j])
        else:
            i -= 1
            script.append("-" + old[i])
    return script[::-1]


def raggedness(widths, limit):
    known = {}

    def starting(start):
        if start == len(widths):
            return 0
        if start in known:
            return known[start]
        best, end, used = 1000000000, start, widths[start]
        while end < len(widths) and used <= limit:
            end += 1
            best = min(best, (limit - used) * (limit - used) + starting(end))
            used += 1 + (widths[end] if end < len(widths) else 0)
        known[start] = best
        return best

    return starting(0)


script = changes(make_version(1700, 7), make_version(1700, 11))
widths = [2 + i * i % 11 for i in range(150)]
print(len(script), len("\n".join(script)), sum(raggedness(widths, limit) for limit in range(40, 240)))
