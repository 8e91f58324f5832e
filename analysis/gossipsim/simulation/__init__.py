"""The Python side of the engine. Only the names that `gossipsim` exports are public."""
