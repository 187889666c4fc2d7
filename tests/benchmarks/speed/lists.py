"""Invented section lists and models."""

import random
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[2]))
import layouts
from stb_models import beam_section, column, column_section, girder, model_20


def matrix(path, stories):
    layouts.write(path, layouts.beam_matrix(layouts.beams(random.Random(0), stories, 100)))


def model(path, bays=19, stories=17):
    """A regular frame: 400 columns and 760 girders a story, and the ground beams, make 20,480 members."""
    grid = [(x, y, z) for z in range(stories + 1) for y in range(bays + 1) for x in range(bays + 1)]
    ids = {place: key for key, place in enumerate(grid, 1)}
    columns, girders = [], []
    for (x, y, z), key in ids.items():
        if above := ids.get((x, y, z + 1)):
            columns.append(column(key, key, above))
        for k, beside in enumerate([(x + 1, y, z), (x, y + 1, z)]):
            if beside in ids:
                girders.append(girder(2 * key + k, key, ids[beside], id_section=1 + key % 50))
    path.write_bytes(
        model_20(
            nodes={key: (6000 * x, 6000 * y, 4000 * z) for (x, y, z), key in ids.items()},
            columns="".join(columns),
            girders="".join(girders),
            column_sections=column_section(),
            beam_sections="".join(beam_section(id=key) for key in range(1, 51)),
        )
    )
