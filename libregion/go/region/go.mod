module region

go 1.18
