# A display of format version 1, with the key for rings. Never edit it.
version: 1
ring: true
tiles: [{ chip: tm1931 }]
