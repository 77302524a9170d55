"""Runs QuantLib for the benchmark: one request as JSON on standard input, its answer on standard output.

Instruments, curves and engines are all built before the clock starts, so that only the pricing is timed.
"""
import json
import sys
import time

import QuantLib as ql

TODAY = ql.Date(2, 1, 2025)
DAYS_A_YEAR = 365
DAY_COUNT = ql.Actual365Fixed()
ql.Settings.instance().evaluationDate = TODAY


def date(years):
    days = round(years * DAYS_A_YEAR)
    if abs(days - years * DAYS_A_YEAR) > 1e-9:
        raise ValueError(f"a time of {years} years is not a whole number of days")
    return TODAY + days


def process(spot, rate, dividend_yield, vol):
    def curve(level):
        return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, level, DAY_COUNT))

    surface = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(TODAY, ql.NullCalendar(), vol, DAY_COUNT))
    return ql.BlackScholesMertonProcess(ql.QuoteHandle(ql.SimpleQuote(spot)), curve(dividend_yield), curve(rate), surface)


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


def basket_option(job, grid):
    """In units of time in which the expiry is 1, so that it need not be a whole number of days."""
    contract, market = job["contract"], job["market"]
    expiry, correlation = contract["expiry"], market["correlation"]
    first, second = (
        process(weight * asset["spot"], market["rate"] * expiry, asset.get("yield", 0) * expiry, asset["vol"] * expiry**0.5)
        for weight, asset in zip(contract["weights"], market["assets"])
    )
    option = ql.BasketOption(ql.AverageBasketPayoff(payoff(contract), ql.Array([1, 1])), ql.AmericanExercise(TODAY, date(1)))
    pair = correlation[0][1] if isinstance(correlation, list) else correlation
    option.setPricingEngine(ql.Fd2dBlackScholesVanillaEngine(first, second, pair, grid["nodes"], grid["nodes"], grid["steps"]))
    return option


def baskets(jobs, grid):
    return timed([basket_option(job, grid) for job in jobs])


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
