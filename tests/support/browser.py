"""Loading a page in headless Chromium, and asking what it shows."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
]


def needs_chromium(test):
    return pytest.mark.outside(pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")(test))


def render(page, folder, probe, width=1400):
    """The value of the JavaScript expression `probe` in the loaded page.

    The page's policy forbids scripts, so it is lifted: a script smuggled in with a user's text would run too.
    """
    script = f"<script>document.documentElement.dataset.probe = JSON.stringify({probe})</script>"
    unguarded = re.sub(r'<meta http-equiv="Content-Security-Policy"[^>]*>', "", page)
    path = folder / "probed.html"
    path.write_text(unguarded.replace("</body>", f"{script}</body>"), encoding="utf-8")
    options = [f"--user-data-dir={folder / 'profile'}", f"--window-size={width},900", "--dump-dom"]
    dom = subprocess.run(
        [CHROMIUM, *FLAGS, *options, path.as_uri()],
        capture_output=True,
        encoding="utf-8",
        timeout=120,
        check=True,
    ).stdout
    return json.loads(html.unescape(re.search(r'data-probe="([^"]*)"', dom)[1]))
