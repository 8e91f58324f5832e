import gossipsim as gs


@gs.measure
def train_loss(observation):
    return float(abs(observation.estimates).max())
