algorithms: [async-admm]
sweep: {algorithms.async-admm.type: [daspdsds, sync-admm]}
