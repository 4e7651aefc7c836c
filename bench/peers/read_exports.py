"""Reads exported graphs with causal-learn and NetworkX, and prints what they found."""

import io
import json
import sys
import tempfile

import networkx
from causallearn.utils.TXT2GeneralGraph import txt2generalgraph


def read(export):
    with tempfile.NamedTemporaryFile("w", encoding="utf-8") as file:
        file.write(export["tetrad"])
        file.flush()
        graph = txt2generalgraph(file.name)
    network = networkx.read_graphml(io.BytesIO(export["graphml"].encode()))
    nodes = list(network.nodes)
    return {
        "matrix": graph.graph.tolist(),
        "text": str(graph),
        "edges": [
            [nodes.index(a), nodes.index(b), data["mark_from"], data["mark_to"]]
            for a, b, data in network.edges(data=True)
        ],
    }


print(json.dumps([read(export) for export in json.load(sys.stdin)]))
