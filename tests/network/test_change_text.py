import pytest
from hypothesis import given
from hypothesis import strategies as st

from chainwright.network.change_text import change_text, read_changes
from chainwright.network.changes import Change
from chainwright.network.problems import InvalidNetwork


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("demand +10% site=North", "Demand +10% at North"),
        (
            "Demand-7.5% site=Shop 1, Shop 2 period=3",
            "Demand −7.5% at Shop 1 and Shop 2 in period 3",
        ),
        ('close "Farm 3"', "Close Farm 3"),
        ('free Farm 3, "Smith, ""Old"" Farm"', 'Free Farm 3 and Smith, "Old" Farm'),
        ("lanes.unit_cost x1.2", "Lane unit cost +20%"),
        ("lanes.unit_cost × 3 origin=farm", "Lane unit cost × 3 from farm"),
        ("sites.capacity -50 kind=plant", "Site capacity −50 for kind plant"),
        ("sites.status=closed kind=farm", "Close every farm"),
        ("max_contracts=3", "Max contracts set to 3"),
        ("max_contracts=", "Max contracts set to blank"),
        ("max_share = 40%", "Max share set to 0.4"),
        (
            "insert lanes origin=A destination=B unit_cost=2",
            "Add lanes from A to B with unit cost 2",
        ),
        ("remove options", "Remove all options"),
    ],
)
def test_a_line_is_read_and_written_back(text, words):
    (change,) = read_changes([text])
    assert str(change) == words
    assert read_changes([change_text(change)]) == [change]


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("", "Write it like"),
        ("demnd +10%", "Did you mean “demand”?"),
        ("demand 10%", "write +10%"),
        ("demand=10%", "write +10%"),
        ("lanes x2", "lanes.unit_cost"),
        ("lanes.unit_cots x2", "Did you mean “unit_cost”?"),
        ("demand +1 sight=North", "not a key of demand"),
        ("demand +1 site=A site=B", "each key once"),
        ("demand x1e999", "finite"),
        ("close", "A name is missing"),
        ('close "Farm 3', "double quotes"),
        ("max_contracts=many", "takes a number"),
        ("start_date=soon", "takes a date"),
    ],
)
def test_a_bad_line_says_how_to_mend_it(text, advice):
    with pytest.raises(InvalidNetwork) as refused:
        read_changes([text])
    assert advice in str(refused.value)


@given(
    st.sampled_from(["multiply", "add", "set", "insert"]),
    st.floats(-1e9, 1e9).map(lambda value: round(value, 9)),
    st.lists(st.text(' ",=%x.-\n1aé', min_size=1), min_size=1, max_size=3),
)
def test_any_name_and_amount_survive_the_text(action, value, names):
    where = {"site": names, "product": names}
    change = Change(action=action, table="demand", column="quantity", value=value, where=where)
    assert read_changes([change_text(change)]) == [change]
