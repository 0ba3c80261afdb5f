from tests.engine.builders import cost, decimals, line, plan, table


def test_levy_and_subsidy_count_the_whole_block():
    figures = {"levy": {1: "3.98", 2: "4.18"}, "subsidy": {1: "4.5"}}
    priced = cost(plan(rates=table(block=15)), figures, contract="minimum", kwh=7, months=2)
    assert line(priced, "levy") == [59, 62]
    assert line(priced, "subsidy") == decimals("-67.50 0")


def test_a_bill_before_the_first_levy_is_not_ranked():
    priced = cost(plan(), {"levy": {2: 4}})
    assert (priced.not_included, priced.is_rankable) == (("levy",), False)
