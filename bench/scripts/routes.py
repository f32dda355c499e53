import heapq

SIDE = 220
DIRECTIONS = [(1, 0), (0, 1), (-1, 0), (0, -1)]


def make_map(seed):
    grid = []
    for _ in range(SIDE):
        row = []
        for x in range(SIDE):
            seed = seed * 48271 % 2147483647
            row.append(0 if x > 0 and seed % 100 < 22 else 1 + seed % 9)
        grid.append(row)
    return grid


def effort_at(grid, x, y):
    return grid[y][x] if 0 <= x < SIDE and 0 <= y < SIDE else 0


def place(x, y):
    return y * SIDE + x


def total_steps(grid):
    steps, queue, total = {0: 0}, [(0, 0)], 0
    for x, y in queue:
        here = steps[place(x, y)]
        total += here
        for dx, dy in DIRECTIONS:
            nx, ny = x + dx, y + dy
            if effort_at(grid, nx, ny) > 0 and place(nx, ny) not in steps:
                steps[place(nx, ny)] = here + 1
                queue.append((nx, ny))
    return total


def total_effort(grid):
    best, heap, total = {0: 0}, [(0, 0, 0)], 0
    while heap:
        effort, x, y = heapq.heappop(heap)
        if effort == best[place(x, y)]:
            total += effort
            for dx, dy in DIRECTIONS:
                nx, ny = x + dx, y + dy
                step = effort_at(grid, nx, ny)
                if step > 0 and effort + step < best.get(place(nx, ny), 1000000):
                    best[place(nx, ny)] = effort + step
                    heapq.heappush(heap, (effort + step, nx, ny))
    return total


grids = [make_map(seed) for seed in range(1, 5)]
print(sum(map(total_steps, grids)), sum(map(total_effort, grids)))
