"""Runs QuantLib for the benchmark: one request as JSON on standard input, its answer on standard output.

Instruments, curves and engines are all built before the clock starts, so that only the pricing is timed.
"""
import json
import sys
import time
from itertools import accumulate

import QuantLib as ql

TODAY = ql.Date(2, 1, 2025)
DAYS_A_YEAR = 365
# A curve's last value holds for ever, and so at least until then.
LAST_YEAR = 30
DAY_COUNT = ql.Actual365Fixed()
ql.Settings.instance().evaluationDate = TODAY


def date(years):
    days = round(years * DAYS_A_YEAR)
    if abs(days - years * DAYS_A_YEAR) > 1e-9:
        raise ValueError(f"a time of {years} years is not a whole number of days")
    return TODAY + days


def yield_curve(curve):
    """A number, or instantaneous forward rates that each hold until their time."""
    if not isinstance(curve, dict):
        return ql.FlatForward(TODAY, curve, DAY_COUNT)
    return ql.ForwardCurve([TODAY, *map(date, curve["times"])], [curve["values"][0], *curve["values"]], DAY_COUNT)


def vol_curve(curve):
    """QuantLib's total variance is linear between dates, so its forward volatility is piecewise constant as ours is."""
    if not isinstance(curve, dict):
        return ql.BlackConstantVol(TODAY, ql.NullCalendar(), curve, DAY_COUNT)
    ends = [*curve["times"][:-1], LAST_YEAR]
    variances = accumulate(vol**2 * (end - start) for vol, start, end in zip(curve["values"], [0, *ends], ends))
    vols = [(variance / end) ** 0.5 for variance, end in zip(variances, ends)]
    return ql.BlackVarianceCurve(TODAY, [date(end) for end in ends], vols, DAY_COUNT)


def process(spot, rate, dividend_yield, vol):
    return ql.BlackScholesMertonProcess(
        ql.QuoteHandle(ql.SimpleQuote(spot)),
        ql.YieldTermStructureHandle(yield_curve(dividend_yield)),
        ql.YieldTermStructureHandle(yield_curve(rate)),
        ql.BlackVolTermStructureHandle(vol_curve(vol)),
    )


def sole_process(job):
    [asset] = job["market"]["assets"]
    return process(asset["spot"], job["market"]["rate"], asset["yield"], asset["vol"])


def payoff(contract):
    return ql.PlainVanillaPayoff(ql.Option.Put if contract["right"] == "put" else ql.Option.Call, contract["strike"])


def timed(options):
    """An instrument keeps its price, so a second pass times what Python itself costs."""

    def one_pass():
        cpu, wall = time.process_time(), time.perf_counter()
        prices = [option.NPV() for option in options]
        return prices, {"wallMs": 1000 * (time.perf_counter() - wall), "cpuMs": 1000 * (time.process_time() - cpu)}

    prices, timing = one_pass()
    return {"prices": prices, "timing": timing, "overhead": one_pass()[1]}


def over_one_year(job):
    """A flat job in units of time in which the expiry is 1, so that it need not be a whole number of days."""
    contract, market = job["contract"], job["market"]
    expiry = contract["expiry"]
    assets = [{**asset, "yield": asset.get("yield", 0) * expiry, "vol": asset["vol"] * expiry**0.5} for asset in market["assets"]]
    return {"contract": {**contract, "expiry": 1}, "market": {**market, "rate": market["rate"] * expiry, "assets": assets}}


def basket_option(job, grid):
    contract, market = job["contract"], job["market"]
    correlation = market["correlation"]
    first, second = (
        process(weight * asset["spot"], market["rate"], asset.get("yield", 0), asset["vol"])
        for weight, asset in zip(contract["weights"], market["assets"])
    )
    exercise = ql.AmericanExercise(TODAY, date(contract["expiry"]))
    option = ql.BasketOption(ql.AverageBasketPayoff(payoff(contract), ql.Array([1, 1])), exercise)
    pair = correlation[0][1] if isinstance(correlation, list) else correlation
    option.setPricingEngine(ql.Fd2dBlackScholesVanillaEngine(first, second, pair, grid["nodes"], grid["nodes"], grid["steps"]))
    return option


def baskets(jobs, grid):
    dated = [job if isinstance(job["market"]["rate"], dict) else over_one_year(job) for job in jobs]
    return timed([basket_option(job, grid) for job in dated])


def vanillas(jobs, scheme):
    chosen = getattr(ql.QdFpAmericanEngine, scheme)()
    options = []
    for job in jobs:
        option = ql.VanillaOption(payoff(job["contract"]), ql.AmericanExercise(TODAY, date(job["contract"]["expiry"])))
        option.setPricingEngine(ql.QdFpAmericanEngine(sole_process(job), chosen))
        options.append(option)
    return timed(options)


def dividend_option(job, grid):
    contract, dividends = job["contract"], job["market"]["assets"][0]["dividends"]
    option = ql.DividendVanillaOption(
        payoff(contract),
        ql.AmericanExercise(TODAY, date(contract["expiry"])),
        [date(dividend["time"]) for dividend in dividends],
        [dividend["amount"] for dividend in dividends],
    )
    # The engine's default is our model: the spot drops by the dividend.
    option.setPricingEngine(ql.FdBlackScholesVanillaEngine(sole_process(job), grid["steps"], grid["nodes"], grid["damping"]))
    return option


def dividends(jobs, grid):
    return timed([dividend_option(job, grid) for job in jobs])


def first_within(jobs, references, error, grids):
    """The index of the first grid whose root mean square error is at most `error`, or -1."""
    allowed = len(jobs) * error**2
    order = list(range(len(jobs)))
    for index, grid in enumerate(grids):
        squares = {}
        for k in order:
            squares[k] = (dividend_option(jobs[k], grid).NPV() - references[k]) ** 2
            if sum(squares.values()) > allowed:
                break
        else:
            return index
        # The worst jobs go first, so that the next grid is ruled out sooner.
        order.sort(key=lambda k: -squares.get(k, 0))
    return -1


TASKS = {"baskets": baskets, "vanillas": vanillas, "dividends": dividends, "firstWithin": first_within}

if __name__ == "__main__":
    request = json.load(sys.stdin)
    json.dump(TASKS[request["task"]](**request["input"]), sys.stdout)
