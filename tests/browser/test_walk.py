"""For a long run: LCD_WALK_STEPS=3000 LCD_WALK_SEED=1 pytest tests/browser/test_walk.py"""

import os

from tests.browser.walk import Walk


def test_the_app_agrees_with_the_library_after_every_step(visit):
    walk = Walk(visit().answered(), int(os.environ.get("LCD_WALK_SEED", "0")))
    walk.go(int(os.environ.get("LCD_WALK_STEPS", "18")))
