# For pla: German stocks, bonds and prices from 2000 to 2012.
log_stock_mean: 0.007
log_stock_sd: 0.300
yield_mean: 0.0386
yield_sd: 0.0104
correlation: -0.47
inflation: 0.016
