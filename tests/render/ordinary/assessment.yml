format: 1
stock: {name: made-up shark}
