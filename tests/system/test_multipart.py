"""Legal multipart bodies that curl does not happen to send."""
import pytest


def part(parameters, contents):
    return f"Content-Disposition: form-data; {parameters}\r\n\r\n{contents}\r\n"


LOAD = part('name="load"; filename="week.csv"', "1\n3\n2\n")
COST = part('name="power_up_cost"', "0")


def body(*parts, padding=""):
    return "".join(f"--edge{padding}\r\n{each}" for each in parts) + f"--edge--{padding}\r\n"


@pytest.mark.parametrize(
    "text",
    [
        "This is a preamble.\r\n--\r\n" + body(LOAD, COST) + "This is an epilogue.",
        "\r\n" + body(LOAD, COST),
        body(LOAD, COST, padding=" \t "),
        body(LOAD.replace("week.csv", "a;name=b.csv"), COST),
        body(part(r'filename="a\";name=b.csv"; name=load', "1\n3\n2\n"), COST),
        body(LOAD, part('name="price"; filename=""', ""), COST),
    ],
)
def test_a_legal_body_is_read(service, text):
    assert service.request("/v1/schedule?max_servers=9", text.encode()).json()["servers"] == [
        1,
        3,
        2,
    ]


def test_a_chosen_file_that_is_empty_is_still_refused(service):
    text = body(LOAD, part('name="price"; filename="spot.csv"', ""), COST)
    assert service.request("/v1/schedule?max_servers=9", text.encode()).status in (400, 422)
