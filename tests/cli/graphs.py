"""Seeded directed and changing graphs, as lists of links and as scenarios have them."""

import networkx as nx


def strongly_connected(draw, agents):
    """A cycle through all in random order, and from none to many more links."""
    order = draw.sample(range(1, agents + 1), agents)
    links = set(zip(order, order[1:] + order[:1]))
    for _ in range(draw.choice([0, agents // 2, 2 * agents])):
        links.add(tuple(draw.sample(order, 2)))
    return sorted(links)


def in_disconnected_turns(draw, links):
    """Every link has a turn, some have two, and no turn connects the agents."""
    while True:
        turns = [[] for _ in range(draw.randint(2, 5))]
        for link in links:
            for turn in draw.sample(turns, draw.choice([1, 1, 1, 2])):
                turn.append(link)
        if all(not is_connected(turn, links) for turn in turns):
            return turns


def is_connected(links, union):
    graph = nx.empty_graph({agent for link in union for agent in link})
    graph.add_edges_from(links)
    return nx.is_connected(graph)


def edges(links, directed):
    return {"type": "edges", "edges": links, "directed": directed}


def sequence(turns, period, directed):
    return {"type": "sequence", "period": period,
            "graphs": [edges(turn, directed) for turn in turns]}
