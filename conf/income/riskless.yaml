# Labour income with no shocks.
permanent_sd: 0
transitory_sd: 0
