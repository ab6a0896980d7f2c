format: 1
stock: {name: test shark}
