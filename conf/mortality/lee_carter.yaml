# Lee-Carter, fitted to the US, ages 30 to 110.
kind: lee_carter
