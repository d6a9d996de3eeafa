"""A page's forms, as a browser would post them."""

from collections import defaultdict
from html.parser import HTMLParser


class Forms(HTMLParser):
    """Each form's values, and every address that it can be posted to."""

    def __init__(self, url, page):
        super().__init__()
        self.url, self.found, self.values, self.open = url, [], defaultdict(list), None
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        name = given.get("name")
        if tag == "form":
            self.values = defaultdict(list)
            self.found.append(({given.get("action") or self.url}, self.values))
        elif tag == "button" and "formaction" in given:
            self.found[-1][0].add(given["formaction"])
        elif tag in ("select", "textarea"):
            self.open = (tag, name)
        elif tag == "option" and "selected" in given:
            self.values[self.open[1]].append(given["value"])
        elif tag == "input" and name and "disabled" not in given:
            is_box = given.get("type") in ("checkbox", "radio")
            if "checked" in given or not is_box:
                self.values[name].append(given.get("value", "on" if is_box else ""))

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self.open = None

    def handle_data(self, text):
        if self.open and self.open[0] == "textarea":
            self.values[self.open[1]].append(text)


def form_in(response, action=None):
    """The values of the form that posts to `action`, by default the page's own address."""
    url = response.request["PATH_INFO"]
    forms = Forms(url, response.text).found
    return dict(next(values for targets, values in forms if (action or url) in targets))
