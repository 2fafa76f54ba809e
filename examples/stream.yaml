# Three sensors in a row. Each example sends to this stream.
name: example
domain: {grid: [1, 3], ids: [a, b, c]}
period: 1s
forecast: {horizon: 3}
