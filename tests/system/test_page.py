"""The page, in headless Chromium."""
import json
import os
import shutil
import subprocess
from urllib.parse import urlencode

import pytest
import yaml
from fake_prometheus import FakePrometheus
from pools import write_pools
from selenium import webdriver
from selenium.webdriver.common.keys import Keys
from service import ROOT, ControlledService, Service, wait_until
from test_plan import history, office
from test_plan_events import changed

WEEK = ROOT / "examples/week.csv"
QUIET = "disable-background-networking disable-component-update disable-sync disable-quic"


class Page:
    def __init__(self, browser, url):
        self.browser = browser
        browser.get_log("browser")
        browser.get(url)

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def upload(self, file):
        self.find("#file").send_keys(str(file))

    def text(self, selector):
        """What is shown, read in one call because the page may replace the element meanwhile."""
        script = """const element = document.querySelector(arguments[0]);
            return element?.checkVisibility() ? element.innerText.replaceAll("\\xa0", " ") : "";"""
        return self.browser.execute_script(script, selector)

    def wait_for(self, selector, text):
        wait_until(lambda: text in self.text(selector))

    def click_on(self, selector):
        """With the mouse, in the middle, as a chart needs it to have moved there first."""
        element = self.find(selector)
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", element)
        webdriver.ActionChains(self.browser).move_to_element(element).click().perform()

    def run_command(self, folder, **env):
        command = self.text("#command")
        return subprocess.check_output(command, shell=True, cwd=folder, env=os.environ | env)


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    for flag in f"headless disable-gpu no-first-run window-size=1280,1200 {QUIET}".split():
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    driver = webdriver.chrome.service.Service(shutil.which("chromedriver"))
    with webdriver.Chrome(service=driver, options=options) as chromium:
        yield chromium


@pytest.fixture
def page(browser, service):
    return Page(browser, service.url)


def test_it_leads_with_today_and_equal_risk_and_marks_its_guesses(page, service):
    page.upload(WEEK)
    page.wait_for("#guesses", "load per server, price an hour, boot time, acceptable risk")
    backtest = json.loads(page.run_command(WEEK.parent))
    for card, figures in (
        ("#live", backtest["advice"]["equal_risk"]["adaptive"]),
        ("#more-risk", backtest["policies"]["adaptive"]),
        ("#more-risk", backtest["advice"]["hpa"]),
        ("#today", backtest["policies"]["hpa"]),
        ("#limit", backtest["optimal"]),
    ):
        cost = figures["cost_per_month"]
        page.wait_for(card, f"{cost:,.0f} a month" if cost >= 1000 else f"{cost:.4g} a month")
    page.wait_for("#limit", "hindsight")
    page.wait_for("#more-risk", "With more risk than today, up to 1%")
    page.wait_for("#frontier", "Load dropped")
    assert page.find("#expert").get_attribute("open") is None
    assert page.browser.get_log("browser") == []


def test_settings_reach_the_api_and_outlast_the_file_and_the_tab(page, service, tmp_path):
    settings = {"server_capacity": "250", "server_price": "1.7", "boot_seconds": "10m"}
    settings |= {"max_unserved": "0.5%", "hpa_utilization": "60%"}
    page.upload(WEEK)
    page.wait_for("#command", "curl")
    for name, value in settings.items():
        page.find(f"[name={name}]").send_keys(value)
    page.wait_for("#command", urlencode(settings))
    page.wait_for("#guesses", "guesses: scale-down window, its minReplicas.")
    backtest = service.request(f"/v1/backtest?{urlencode(settings)}", WEEK.read_bytes()).json()
    assert json.loads(page.run_command(WEEK.parent)) == backtest
    advice = backtest["advice"]
    live = f"{advice['equal_risk']['adaptive']['cost_per_month']:,.0f} a month"
    page.wait_for("#live", live)

    assert yaml.safe_load(page.text("#riskier-hpa")) == yaml.safe_load(advice["hpa"]["yaml"])
    (tmp_path / "pools.json").write_text(page.text("#pool"))
    with Service(
        "--pools", tmp_path / "pools.json", "--prometheus-url=http://127.0.0.1:1"
    ) as pooled:
        assert b'pool="web"' in pooled.request("/metrics").body

    behaviour = {"behavior": "allow", "downloadPath": str(tmp_path)}
    page.browser.execute_cdp_cmd("Page.setDownloadBehavior", behaviour)
    page.find("#download").click()
    query = "server_capacity=250&server_price=1.7&boot_seconds=600&format=csv"
    table = service.request(f"/v1/schedule?{query}", WEEK.read_bytes()).body
    saved = tmp_path / "schedule.csv"
    wait_until(lambda: saved.exists() and saved.read_bytes() == table)

    page.upload(saved)
    page.wait_for("#command", "schedule.csv")
    page.wait_for("#live", live)
    reopened = Page(page.browser, page.browser.current_url)
    reopened.upload(WEEK)
    reopened.wait_for("#live", live)


def test_a_served_load_is_backtested_in_a_closed_loop(page):
    page.upload(WEEK)
    page.wait_for("#command", "curl")
    page.find("[name=load_type]").send_keys("On")
    page.wait_for("#command", "load_type=served")
    assert json.loads(page.text("#pool"))["pools"]["web"]["parameters"]["load_type"] == "served"
    page.wait_for("#plan-verdict", "unseen")


def test_a_missed_target_is_not_shown_as_a_saving(page, tmp_path):
    (tmp_path / "spike.csv").write_text("load\n" + "1\n" * 50 + "90\n" + "1\n" * 50)
    page.upload(tmp_path / "spike.csv")
    page.wait_for("#warnings", "\u201cAcceptable risk\u201d is 1%")
    page.wait_for("#guesses", "step")
    assert "missed" in page.find("#live").get_attribute("class") and page.text("#verdict") == ""


def test_the_chart_zooms_by_button_and_by_dragging(page):
    page.find("#example").click()
    page.wait_for("#chart", "5 May")
    page.find("[aria-label='Zoom in']").send_keys(Keys.ENTER)
    wait_until(lambda: "5 May" not in page.text("#chart"))
    page.wait_for("#chart", "6 May")
    drag = webdriver.ActionChains(page.browser).drag_and_drop_by_offset(page.find("#chart"), 150, 0)
    drag.perform()
    page.wait_for("#chart", "18:00")


def test_text_from_a_file_stays_text(page, tmp_path):
    heading = "<img src=x>$(touch marker)' one of 'x'"
    file = tmp_path / "a'; touch marker; <b>.csv"
    file.write_text(f"time,{heading},other\n0,5,1\n60,null,2\n120,9,3\n")
    page.upload(file)
    page.wait_for("#candidates", heading)
    page.find("#candidates button").click()
    page.wait_for("#warnings", "Filled 1 missing step")
    page.wait_for("#source-name", file.name)
    page.wait_for("#command", "curl")
    assert not page.browser.find_elements("css selector", "main img, main b")
    assert len(json.loads(page.run_command(tmp_path))["policies"]["adaptive"]["servers"]) == 3
    assert not (tmp_path / "marker").exists()


def test_a_pasted_request_keeps_its_parameters(page):
    page.find("#paste").click()
    page.find("#pasted").send_keys('{"load":[1,3,0.5,0,2.5,0],"max_servers":4,"power_up_cost":2.5}')
    page.find("#paste-dialog [value=ok]").click()
    page.wait_for("#limit", "20.5 in all")
    assert page.text("#guesses") == ""


def test_a_year_of_minutes_fits_a_phone(page, tmp_path):
    file = tmp_path / "year.csv"
    rows = (f"{1767225600 + 60 * i},{i % 1440 + i % 7}\n" for i in range(525_600))
    file.write_text("time,load\n" + "".join(rows))
    phone = {"width": 380, "height": 800, "deviceScaleFactor": 1, "mobile": True}
    page.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    page.upload(file)
    page.wait_for("#source-facts", "525,600 steps")
    page.wait_for("#policies", "Best fixed fleet")
    width = page.browser.execute_script("return document.documentElement.scrollWidth")
    dates = page.browser.find_elements("css selector", "#chart .dygraph-axis-label-x")
    page.browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert width <= 380 and len(dates) >= 3


def test_it_asks_for_the_token(browser):
    with Service(env={"RIGHTSIZE_TOKEN": "s3cret"}) as guarded:
        page = Page(browser, guarded.url)
        page.find("#example").click()
        wait_until(page.find("#token").is_displayed)
        page.find("#token").send_keys("s3cret", Keys.ENTER)
        page.wait_for("#command", "$RIGHTSIZE_TOKEN")
        assert "s3cret" not in page.text("#command")
        assert b'"servers"' in page.run_command(WEEK.parent, RIGHTSIZE_TOKEN="s3cret")


def test_a_pool_is_a_source_with_its_own_settings_and_what_ran(browser, tmp_path):
    pool = {"load_query": "load", "current_servers_query": "ran", "history_seconds": "6h"}
    with FakePrometheus(load=lambda time: 100 + time % 3600 / 10, ran=lambda _: 50) as source:
        with ControlledService(
            write_pools(tmp_path, web=pool), "--prometheus-url", source.url
        ) as web:
            page = Page(browser, web.url)
            page.wait_for("#pools", "Pool web")
            page.find("#pools button").click()
            page.wait_for("#today", "What you ran")
            assert page.find("[name=server_capacity]").get_attribute("value") == "10"


def test_second_files_give_prices_and_what_ran(browser, service, tmp_path):
    for name, values in {"load": (5, 9, 7), "price": (1, 3, 2), "ran": (10, 10, 10)}.items():
        rows = "".join(f"2026-05-14 1{hour}:00,{value}\n" for hour, value in enumerate(values))
        (tmp_path / f"{name}.csv").write_text(rows)
    page = Page(browser, f"{service.url}/?server_capacity=1&boot_seconds=0")
    page.upload(tmp_path / "load.csv")
    page.wait_for("#today", "a month")
    page.find("[name=price]").send_keys(str(tmp_path / "price.csv"))
    page.find("[name=observed_servers]").send_keys(str(tmp_path / "ran.csv"))
    page.wait_for("#today", f"{10 * 2 * 730:,} a month")
    page.wait_for("#command", "ran.csv")
    assert json.loads(page.run_command(tmp_path))["policies"]["observed"]["cost"] == 60


def test_it_draws_next_weeks_timetable_and_offers_it(page, service, tmp_path):
    page.browser.execute_cdp_cmd(
        "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)}
    )
    page.upload(WEEK)
    page.wait_for("#plan-verdict", "On the last 3 days, unseen")
    assert page.find("#plan-chart canvas").is_displayed()
    page.find("[data-format=aws]").click()
    wait_until((tmp_path / "plan-aws.json").exists)
    actions = json.loads((tmp_path / "plan-aws.json").read_text())[0]["ScheduledUpdateGroupActions"]
    shown = page.find("#timetable").get_attribute("textContent")
    assert len(actions) == shown.count("\u2192") > 1


def test_it_draws_what_to_reserve_and_a_mix(browser, service):
    fleet = "server_capacity=250&server_price=0.17&boot_seconds=5m&committed_price=0.1"
    page = Page(browser, f"{service.url}/?{fleet}")
    page.upload(WEEK)
    count = service.request(f"/v1/schedule?{fleet}", WEEK.read_bytes()).json()["committed_servers"]
    page.wait_for("#commitment-verdict", f"With {count} reserved")
    page.find("#server-types").send_keys(str(ROOT / "examples/server-types.csv"))
    page.wait_for("#mix-legend", "spot")
    wait_until(lambda: page.find("#mix-chart canvas").is_displayed())
    assert page.browser.get_log("browser") == []


def test_an_export_with_a_column_named_load_is_not_taken_for_a_request(page, tmp_path):
    export = tmp_path / "columns.json"
    export.write_text(json.dumps({"load": [3, 4], "time": [1778752800, 1778752860]}))
    page.upload(export)
    page.wait_for("#guesses", "load per server")
    page.wait_for("#source-facts", "2 steps of 60 s")


def test_events_are_added_by_a_click_or_from_a_table_and_reach_the_command(page, tmp_path):
    request = changed(history(office, 4, noise=0.03), 10, 1, 0.1)
    trace = tmp_path / "calls.json"
    trace.write_text(
        json.dumps({name: request[name] for name in ["load", "start", "step_seconds"]})
    )
    (tmp_path / "events.csv").write_text("Name;Days;Min servers\nweekend;Sat, Sun;7\n")
    page.upload(trace)
    page.wait_for("#unusual-days", "2026-04-24 quiet")
    page.find("#unusual-days button").click()
    page.wait_for("#event-list", "2026-04-24: ignored")
    wait_until(lambda: page.text("#unusual") == "")

    page.find("#event-table").send_keys(str(tmp_path / "events.csv"))
    page.wait_for("#command", "weekend")
    page.wait_for("#plan-verdict", "The HPA alone cost")
    wait_until(lambda: page.click_on("#plan-chart") or page.text("#event-dialog"))
    assert page.find("#event-start").get_property("value") == "2026-05-07"
    page.find("#event-dialog [name=load_factor]").send_keys("3", Keys.ENTER)
    page.wait_for("#event-list", "2026-05-07: 3 times the load")
    page.wait_for("#pool", '"load_factor": 3')
    servers = json.loads(page.run_command(tmp_path))["policies"]["adaptive"]["servers"]
    assert min(servers[-48:]) == 7
    page.find("#event-list li:nth-child(2) button").click()
    wait_until(lambda: "weekend" not in page.text("#command"))


def test_no_two_settings_share_a_label(page):
    script = """return [...document.querySelectorAll("#controls label")]
        .map((label) => label.firstChild.textContent.trim())"""
    labels = page.browser.execute_script(script)
    assert len(labels) == len(set(labels)) > 40


@pytest.mark.parametrize("button", ["#example", "#start-over"])
def test_old_settings_can_be_reset_and_never_spoil_the_example(browser, service, button):
    page = Page(browser, f"{service.url}/?server_capacity=1&max_servers=4")
    page.upload(WEEK)
    page.wait_for("#today", "dropping 99.")
    page.wait_for("#warnings", "raise \u201cMost servers\u201d")
    assert "max_servers" not in page.text("#warnings") and "e+" not in page.text("#warnings")
    page.find(button).click()
    page.wait_for("#today", "dropping 0.")
    assert "?" not in browser.current_url and page.text("#start-over") == ""


def test_a_reserved_price_changes_the_headline_as_it_does_the_commands(browser, service):
    query = "server_capacity=25&server_price=0.17&committed_price=0.1"
    page = Page(browser, f"{service.url}/?{query}")
    page.upload(WEEK)
    page.wait_for("#frontier-note", "on-demand")
    today = json.loads(page.run_command(WEEK.parent))["policies"]["hpa"]
    assert f"{today['cost_per_month']:,.0f} a month" in page.text("#today")
    assert f"{today['committed_servers']} reserved" in page.text("#today")


def test_all_of_eighty_series_can_be_chosen(page, tmp_path):
    names = [f"production/checkout-service-{number}" for number in range(80)]
    rows = (f"2026-05-04 10:0{minute},{name},5\n" for minute in range(3) for name in names)
    (tmp_path / "many.csv").write_text("time,service,load\n" + "".join(rows))
    page.upload(tmp_path / "many.csv")
    page.wait_for("#candidates", names[-1])
    assert len(page.browser.find_elements("css selector", "#candidates button")) == 80
