"""Has a released program write the data that ReleasedDataTests opens. README.md says how to run it."""
import contextlib
import json
import random
import re
import select
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from datetime import datetime, timedelta, timezone
from pathlib import Path

program, release, postgres = sys.argv[1], Path(sys.argv[2]).resolve(), sys.argv[3]
start = datetime.now(timezone.utc)

# This port is ours but nothing listens on it, so every delivery to it fails and waits in the outbox.
refusing = socket.socket()
refusing.bind(("127.0.0.1", 0))
refusing_port = refusing.getsockname()[1]
webhook = f"http://127.0.0.1:{refusing_port}/hook"


def aftershock(*arguments):
    return json.loads(subprocess.check_output(["dotnet", program, *arguments, "--json"]))


def iso(moment):
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")


def pause(seconds):
    # time.sleep fails under faketime.
    select.select([], [], [], seconds)


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        pause(0.3)


def invent_history():
    """Ten years of mainshocks along the fault, each with aftershocks that follow Omori's law."""
    rng = random.Random(1)
    pending = []
    for _ in range(105):
        along = rng.uniform(-0.6, 0.6)
        pending.append((rng.uniform(0, 3650), -0.5 + along + rng.gauss(0, 0.15), 120.5 + along + rng.gauss(0, 0.15)))
    rows = []
    while pending:
        day, latitude, longitude = pending.pop()
        magnitude = min(7, 4.45 + rng.expovariate(2.3))
        if day < 3650:
            moment = iso(start - timedelta(days=3651 - day))
            rows.append(f"{moment},{latitude:.3f},{longitude:.3f},{rng.randint(5, 60)},{magnitude:.1f},mb,invented{len(rows)}\n")
            for _ in range(int(0.2 * 10 ** (0.7 * (magnitude - 4.5)) + rng.random())):
                delay = 0.02 * (rng.random() ** -4 - 1)
                pending.append((day + delay, latitude + rng.gauss(0, 0.06), longitude + rng.gauss(0, 0.06)))
    return "time,latitude,longitude,depth,mag,magType,id\n" + "".join(sorted(rows))


class Monitor:
    def __init__(self, addresses):
        self.url = addresses["url"].rstrip("/")
        self.mqtt_port = addresses["mqttBroker"].rstrip("/").rsplit(":", 1)[1]

    def call(self, path, body=None, method=None):
        headers = {"Authorization": "Bearer a-token-for-tests-only", "Content-Type": "application/json"}
        data = None if body is None else json.dumps(body).encode()
        with urllib.request.urlopen(urllib.request.Request(f"{self.url}/api/v1/{path}", data, headers, method=method)) as reply:
            return json.loads(reply.read() or "null")

    def publish(self, source, **report):
        topic = f"aftershock/events/{source}"
        subprocess.check_call(["mosquitto_pub", "-h", "127.0.0.1", "-p", self.mqtt_port, "-q", "1", "-t", topic, "-m", json.dumps(report)])

    def has_shaking_forecast(self):
        with contextlib.suppress(urllib.error.HTTPError):
            return self.call("shaking")

    def open_alerts(self):
        return self.call("alerts")["alerts"]


@contextlib.contextmanager
def running(scratch, store, is_fresh):
    settings = json.loads((release / "settings.json").read_text())
    settings["mqtt"]["completeCatalog"] = is_fresh
    settings["offices"]["harbour"]["webhooks"] = webhook
    settings["smtp"].update(host="127.0.0.1", port=refusing_port)
    settings["telegram"]["url"] = f"http://127.0.0.1:{refusing_port}"
    (scratch / "settings.json").write_text(json.dumps(settings))
    options = ["--offline", "--urls", "http://127.0.0.1:0", "--mqtt-port", "0", "--config", scratch / "settings.json", "--json"]
    with subprocess.Popen(["dotnet", program, "run", *options, *store], stdout=subprocess.PIPE, text=True) as process:
        try:
            addresses = ""
            while "}" not in addresses:
                assert process.poll() is None
                addresses += process.stdout.readline()
            yield Monitor(json.loads(addresses))
        finally:
            process.terminate()


def play_sequence(monitor):
    """A false report, whose alert is cancelled, and then an earthquake whose alert stays open."""
    now = datetime.now(timezone.utc)
    monitor.publish("north", id="false", time=iso(now), latitude=-0.1, longitude=120.9, depthKm=12, magnitude=7.0)
    wait_until(monitor.open_alerts)
    monitor.publish("north", id="false", deleted=True)
    wait_until(lambda: not monitor.open_alerts())

    monitor.call("silences", {"office": "valley", "minutes": 600, "comment": "Repairs"})
    lifted = monitor.call("silences", {"region": "coast", "minutes": 60})
    monitor.call(f"silences/{lifted['id']}", method="DELETE")

    mainshock = {"time": iso(datetime.now(timezone.utc)), "latitude": -0.8, "longitude": 120.2, "depthKm": 15}
    monitor.publish("north", id="main", magnitude=7.2, **mainshock)
    wait_until(monitor.open_alerts)
    monitor.publish("north", id="main", magnitude=7.3, magnitudeType="mw", place="Teluk Contoh – 海", **mainshock)
    monitor.publish("south", id="s1", magnitude=7.1, **mainshock)
    monitor.publish("south", id="s2", time="yesterday")
    pause(6)
    alert_id = monitor.open_alerts()[0]["alertId"]
    monitor.call(f"alerts/{alert_id}/acknowledge", {"comment": "Seen"})
    monitor.call(f"alerts/{alert_id}/approve", {})
    monitor.call("offices/valley/test", {})
    pause(10)


def record_answers(monitor, path):
    routes = ["events?limit=20", "rejected", "alerts", "messages", "notices", "actions"]
    routes += [f"regions/coast/{name}" for name in ["models", "cluster", "score"]]
    routes += [f"events/{monitor.call('events')['features'][0]['id']}/reports"]
    answers = {route: monitor.call(route) for route in routes}
    del answers["events?limit=20"]["next"]
    messages = answers["messages"]["messages"] + answers["notices"]["notices"]
    recorded = {
        "time": iso(datetime.now(timezone.utc)),
        "webhook": webhook,
        "silences": monitor.call("silences")["silences"],
        "troubles": monitor.call("status")["troubles"],
        "intensity": monitor.call("intensity?lat=-0.55&lon=120.45"),
        "deliveries": {message["id"]: monitor.call(f"messages/{message['id']}/deliveries") for message in messages},
        "answers": answers,
    }
    path.write_text(json.dumps(recorded, ensure_ascii=False, separators=(",", ":")) + "\n")


def record(scratch, name, store):
    shutil.rmtree(release / name, ignore_errors=True)
    (release / name).mkdir()
    aftershock("import", scratch / "history.csv", *store)

    # No forecast is put on record while the data are stale, so the one of the second run is the fitted model's.
    with running(scratch, store, is_fresh=False) as monitor:
        wait_until(lambda: monitor.call("status")["fitsPending"] == 0)
    with running(scratch, store, is_fresh=True) as monitor:
        wait_until(lambda: monitor.call("regions/coast/score")["forecasts"])
        wait_until(monitor.has_shaking_forecast)
        play_sequence(monitor)
        record_answers(monitor, release / name / "recorded.json")


shutil.rmtree(release / "templates", ignore_errors=True)
aftershock("templates", "--out", release / "templates")
template = release / "templates" / "alert.en.liquid"
template.write_text(template.read_text().replace("What to do:\n", "What to do:\n- Close the pier: level {{ levelCode }}, {{ chance }}.\n"))

with tempfile.TemporaryDirectory() as folder:
    scratch = Path(folder) / "scratch"
    shutil.copytree(release, scratch)
    (scratch / "history.csv").write_text(invent_history())

    record(scratch, "sqlite", ["--data", scratch / "sqlite-data"])
    shutil.copytree(scratch / "sqlite-data", release / "sqlite" / "data")
    aftershock("backup", "--data", scratch / "sqlite-data", "--out", release / "sqlite" / "backup.db")

    record(scratch, "postgres", ["--data", scratch / "postgres-data", "--database", postgres])
    dump = subprocess.check_output(["pg_dump", "--no-owner", "--no-privileges", "--rows-per-insert=1000", postgres], text=True)

    # Leave out comments, psql's own commands, and settings that only some versions of the server know.
    dump = re.sub(r"^(--|\\|SET \w+_timeout).*\n|^\n", "", dump, flags=re.MULTILINE)
    (release / "postgres" / "dump.sql").write_text(dump)
