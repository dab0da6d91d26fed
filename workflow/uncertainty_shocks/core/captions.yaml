# The tables that the report shows of every VAR, after the method's own.
lag_selection: >-
  Information criteria by the number of lags, on the rows that all of them have. Each prefers its lowest value.
prior: The Minnesota prior's tightness, the marginal likelihood there, and each variable's scale.
tests: >-
  Tests on the least-squares VAR. A small p-value speaks against white, normal or homoskedastic (arch) residuals.
  For granger[X,Y] it says that X helps to predict Y, and for granger[X] the other variables.
coefficients: The reduced form, with a column for each equation and standard errors in brackets.
roots: The largest roots of the VAR. It is stable if every modulus is below one.
