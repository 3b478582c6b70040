# Diesel and naphtha in dollars a barrel, which move together, hedged with gasoil and crude oil. The parameters are illustrative.
market: fuels
currency: USD
riskAversion: 1.0e-7 # a risk tolerance of 10 million
close: 14:30 America/New_York
factors:
  - symbol: DIESEL
    scale: log
    meanReversion: 0.9
    longRunLevel: 95
    volatility: 0.35
    range: [25, 250]
  - symbol: NAPHTHA
    scale: log
    meanReversion: 1.2
    longRunLevel: 72
    volatility: 0.38
    range: [20, 200]
assets:
  - symbol: DUBAI
    volatility: 0.32
    priceOfRisk: {atLongRun: 0.2, slope: -0.3}
  - symbol: GASOIL
    volatility: 0.36
    priceOfRisk: 0.15
correlations:
  - [DIESEL, NAPHTHA, 0.65]
  - [DIESEL, DUBAI, 0.7]
  - [NAPHTHA, DUBAI, 0.6]
  - [DIESEL, GASOIL, 0.8]
  - [NAPHTHA, GASOIL, 0.5]
  - [DUBAI, GASOIL, 0.7]
