"""The paper on one page: four methods, two models and two error rates.

The sections and steps are those of Li, Akinlawon and Zhao (LAZ), arXiv:2507.13621.

    X   the signs, −1 or +1: a row for each of m runs, a column for each of I effects
    y   the responses: a row for each run, a column for each of n replicates

Each test returns the I statistics, the IER's critical value and the EER's. An effect is
active when its statistic is larger in size than the critical value.

Copy this file freely: it needs only NumPy and SciPy. It does not check its input, and every
run must have the same n. `tl.location` and `tl.dispersion` have neither limit.
"""

import numpy as np
from scipy import special, stats

Array = np.ndarray
Test = tuple[Array, float, float]
DRAWS = 100_000  # the paper's M


# ---- The two models (section 2; lesson 01)


def mean(y: Array) -> Array:
    """ȳ of each run. Its coefficients are the location model's β̂."""
    return y.mean(axis=-1)


def log_variance(y: Array) -> Array:
    """log s² of each run. Its coefficients are the dispersion model's γ̂."""
    return np.log(y.var(axis=-1, ddof=1))


def coefficients(X: Array, values: Array) -> Array:
    """Σ xᵢ valueᵢ / m, for each effect (equation 4)."""
    return values @ X / len(X)


# ---- Wu and Hamada (section 2.1; lessons 02 and 03)


def t_statistics(X: Array, y: Array) -> Array:
    """t = β̂ / √(Σ s² / (m² n))."""
    m, n = y.shape
    standard_error = np.sqrt(y.var(axis=1, ddof=1).sum() / (m**2 * n))
    return coefficients(X, mean(y)) / standard_error


def z_statistics(X: Array, y: Array) -> Array:
    """z = γ̂ / √(2 / (m (n − 1)))."""
    m, n = y.shape
    return coefficients(X, log_variance(y)) / np.sqrt(2 / (m * (n - 1)))


def modulus_critical(I: int, df: int, alpha: float, M: int = DRAWS, seed: int = 0) -> float:
    """The studentized maximum modulus: the largest |t| of I that share one denominator."""
    rng = np.random.default_rng(seed)
    largest = abs(rng.normal(size=(M, I))).max(axis=1)
    return np.quantile(largest / np.sqrt(rng.chisquare(df, size=M) / df), 1 - alpha)


def wh_location(X: Array, y: Array, alpha: float = 0.05) -> Test:
    """t against Student's t, which is right if every run has the same variance."""
    m, n = y.shape
    I, df = X.shape[1], m * (n - 1)
    return t_statistics(X, y), stats.t.ppf(1 - alpha / 2, df), modulus_critical(I, df, alpha)


def wh_dispersion(X: Array, y: Array, alpha: float = 0.05) -> Test:
    """z against the standard normal, and the largest |z| against the largest of I normals."""
    I = X.shape[1]
    inside = (1 - alpha) ** (1 / I)  # each effect's chance of no false alarm
    return z_statistics(X, y), stats.norm.ppf(1 - alpha / 2), stats.norm.ppf((1 + inside) / 2)


# ---- Variyath, Abraham and Chen (section 2.2; lesson 04). They define no EER, hence the nan.


def leave_one_out(y: Array) -> Array:
    """n copies of y, each without one of the replicates."""
    return np.array([np.delete(y, j, axis=1) for j in range(y.shape[1])])


def jackknife(values: Array) -> Array:
    """J of each run, from a statistic's values on those n copies."""
    n = len(values)
    return (n - 1) / n * ((values - values.mean(axis=0)) ** 2).sum(axis=0)


def adjustment(n: int, M: int = DRAWS, seed: int = 0) -> float:
    """r(n) = E(J) / Var(log s²). The paper omits its factor, so this is our reconstruction."""
    runs = np.random.default_rng(seed).normal(size=(M, n))
    J = jackknife(log_variance(leave_one_out(runs)))
    return J.mean() / special.polygamma(1, (n - 1) / 2)


def vca_location(X: Array, y: Array, alpha: float = 0.05) -> Test:
    """F = m β̂² / the average J. Section 2.3 proves that F = t², so this is WH's test."""
    m, n = y.shape
    J = jackknife(mean(leave_one_out(y)))
    F = m * coefficients(X, mean(y)) ** 2 / J.mean()
    return F, stats.f.ppf(1 - alpha, 1, m * (n - 1)), np.nan


def vca_dispersion(X: Array, y: Array, alpha: float = 0.05) -> Test:
    """The same for γ̂, with J adjusted. It needs n ≥ 3."""
    m, n = y.shape
    J = jackknife(log_variance(leave_one_out(y))) / adjustment(n)
    F = m * coefficients(X, log_variance(y)) ** 2 / J.mean()
    return F, stats.f.ppf(1 - alpha, 1, m * (n - 1)), np.nan


# ---- Lenth (section 2.4; lesson 05)


def pse(estimates: Array) -> Array:
    """The pseudo standard error of some coefficients, or of each row in a table of them."""
    sizes = abs(estimates)
    s0 = 1.5 * np.median(sizes, axis=-1, keepdims=True)
    kept = np.where(sizes < 2.5 * s0, sizes, np.nan)
    return 1.5 * np.nanmedian(kept, axis=-1, keepdims=True)


def lenth(estimates: Array, alpha: float, M: int = DRAWS, seed: int = 0) -> Test:
    """Each coefficient over the PSE, against the same ratio in M experiments of pure noise."""
    noise = np.random.default_rng(seed).normal(size=(M, len(estimates)))
    sizes = abs(noise / pse(noise))
    ier, eer = np.quantile(sizes, 1 - alpha), np.quantile(sizes.max(axis=1), 1 - alpha)
    return estimates / pse(estimates), ier, eer


def lenth_location(X: Array, y: Array, alpha: float = 0.05) -> Test:
    """Lenth's method on the β̂. It alone works with n = 1."""
    return lenth(coefficients(X, mean(y)), alpha)


def lenth_dispersion(X: Array, y: Array, alpha: float = 0.05) -> Test:
    """Lenth's method on the γ̂."""
    return lenth(coefficients(X, log_variance(y)), alpha)


# ---- LAZ for location (section 3.1; lessons 06 and 07). Each row of U and V is one draw.


def estimate_shares(y: Array) -> Array:
    """ρ̂², each run's share of the total variance."""
    variances = y.var(axis=1, ddof=1)
    return variances / variances.sum()


def ier_critical(y: Array, alpha: float, M: int = DRAWS, seed: int = 0) -> float:
    """The Monte Carlo steps for the IER."""
    rng = np.random.default_rng(seed)
    m, nu = len(y), y.shape[1] - 1
    shares = estimate_shares(y)  # step 1
    U = rng.normal(size=M)  # step 2.1
    V = rng.chisquare(nu, size=(M, m))  # step 2.2
    t = U / np.sqrt(V @ shares / nu)  # step 2.3
    return np.quantile(t, 1 - alpha / 2)  # step 3


def eer_critical(X: Array, y: Array, alpha: float, M: int = DRAWS, seed: int = 0) -> float:
    """The Monte Carlo steps for the EER."""
    rng = np.random.default_rng(seed)
    m, nu = len(y), y.shape[1] - 1
    shares = estimate_shares(y)  # step 1
    U = (np.sqrt(shares) * rng.normal(size=(M, m))) @ X  # step 2.1: covariance Xᵀ diag(ρ̂²) X
    V = rng.chisquare(nu, size=(M, m))  # step 2.2
    t = U / np.sqrt(V @ shares / nu).reshape(M, 1)  # step 2.3
    largest = abs(t).max(axis=1)  # step 2.4
    return np.quantile(largest, 1 - alpha)  # step 3


def laz_location(X: Array, y: Array, alpha: float = 0.05) -> Test:
    """WH's t, against critical values that allow for unequal variances."""
    return t_statistics(X, y), ier_critical(y, alpha), eer_critical(X, y, alpha)


# ---- LAZ for dispersion (section 3.2; lesson 08)


def a_n(n: int) -> float:
    """The true standard deviation of z (Table 1). The closed form is ours."""
    h = (n - 1) / 2
    return np.sqrt(h * special.polygamma(1, h))


def laz_dispersion(X: Array, y: Array, alpha: float = 0.05) -> Test:
    """WH's z, against WH's critical values multiplied by aₙ."""
    z, ier, eer = wh_dispersion(X, y, alpha)
    n = y.shape[1]
    return z, a_n(n) * ier, a_n(n) * eer


# ---- The verdicts (section 5; lesson 10)


def active(names: list[str], statistics: Array, critical: float) -> list[str]:
    """The names of the effects that pass a critical value."""
    return [name for name, value in zip(names, statistics, strict=True) if abs(value) > critical]
