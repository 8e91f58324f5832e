"""Prints scenarios/data/walkers.txt: who is near whom, among people who stroll in a square."""

import itertools
import math
import random
from collections.abc import Iterator

WALKERS = 20
SIDE, REACH, STRIDE = 100, 9, 6  # In metres; a stride is the way covered between two readings.
SECONDS_PER_READING, READINGS = 20, 360
FIRST_READING = 1_700_000_000

Place = tuple[float, float]


def stroll(draw: random.Random) -> Iterator[Place]:
    """From one random waypoint to the next."""
    x, y = SIDE * draw.random(), SIDE * draw.random()
    while True:
        goal_x, goal_y = SIDE * draw.random(), SIDE * draw.random()
        strides = math.ceil(math.dist((x, y), (goal_x, goal_y)) / STRIDE)
        for stride in range(strides):
            yield x + (goal_x - x) * stride / strides, y + (goal_y - y) * stride / strides
        x, y = goal_x, goal_y


def main() -> None:
    walkers = [stroll(random.Random(seed)) for seed in range(WALKERS)]
    for reading, places in zip(range(READINGS), zip(*walkers)):
        for a, b in itertools.combinations(range(WALKERS), 2):
            if math.dist(places[a], places[b]) <= REACH:
                print(FIRST_READING + SECONDS_PER_READING * reading, a + 1, b + 1)


if __name__ == "__main__":
    main()
