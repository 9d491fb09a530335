# A noma scenario. Check it with `noma describe FILE`, then run `noma compare FILE`.
version: 1
name: my scenario
slots: 10               # the episode's length T, and the deadline where there is no traffic
slotSeconds: 0.001
bandwidthHz: 1e6
powerDbm: 30

# Several bands of that width and power; vehicles that send; a limit on the mean energy per episode:
# subchannels: 2
# link: uplink
# maxEnergyJoules: 0.008

# How many users share a transmission; by default, all of them.
superposedUsers: 2
# One share of the power per superposed user, in file order. Each split sums to at most 1.
powerSplits: [[0, 1], [0.1, 0.9], [0.3, 0.7], [0.5, 0.5], [0.7, 0.3], [0.9, 0.1], [1, 0]]
# Or a grid: powerSplits: {step: 0.1}

# For users placed by distance: gain = referenceGain / distanceMeters^exponent.
pathLoss: {referenceGain: 1e-3, exponent: 2}
# Or a 3GPP law: pathLoss: {model: tr38901-uma-los, carrierHz: 5.9e9}

# What the transmitter is told of each SNR, and how many slots late:
# reports: {delay: 0, snrThresholdsDb: [10, 20, 30]}
# Less ideal channels and receivers:
# shadowingDb: 4
# residualInterference: 0.01
# decoding: short-packet

users:
  - name: ambulance
    kind: reliable      # must get its packets by the deadline
    packets: 16
    maxOutage: 0.01     # a probability, not a percentage
    # Messages that keep arriving, each of `packets` packets (or a list to draw from, as [1, 2]).
    # maxOutage then limits the share of them that miss their deadlines, which are in slots.
    # traffic: {period: 5, deadline: 4}
    # traffic: {probability: 0.2, minGap: 2, deadline: 3}
    # weight: 2         # what a message on time adds to the objective; with it, maxOutage is optional
    # zonesMeters: [65] # with drawn distances: the limit then holds on each side of 65 m
    distanceMeters: 80  # or [20, 50, 80], or {from: 10, to: 100}; or gain (linear), or gainDb
    noiseDbm: -70
    packetBits: 1650
    rates: [0, 1, 2]    # packets per slot

  - name: video
    kind: throughput    # wants as many packets as possible
    # weight: 1         # what a packet adds to the objective
    # minThroughput: 5  # the fewest mean packets per episode
    gainDb: -62
    noiseDbm: -70
    packetBits: 1650
    rates: [0, 1, 2]
    fading: {model: rician, kFactor: 3}
    # Other laws:
    #   {model: rayleigh}, the default
    #   {model: nakagami, m: 2}
    #   {model: empirical, file: drive.csv, column: SNR}
    #   {model: trace, file: drive.csv, column: SNR}
    #   {model: gauss-markov, speedKmh: 10, carrierHz: 5.9e9}
    #   {model: markov, gainsDb: [-10, 0], transitions: [[0.7, 0.3], [0.1, 0.9]]}

  # A user that always has a fresh update, and cares for its age of information:
  # - name: sensor
  #   kind: status
  #   maxMeanAge: 3     # in slots; or a weight, which the objective loses by each slot of mean age
  #   gainDb: -70
  #   noiseDbm: -70
  #   packetBits: 1650
  #   rates: [0, 1]

# To start from an example instead: noma init --from alerts (or updates, flows, junction)
