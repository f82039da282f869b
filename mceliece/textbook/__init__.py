"""McEliece 1978 and Niederreiter 1986."""
