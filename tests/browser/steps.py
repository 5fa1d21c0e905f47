"""What a user does on any page, and reads from it."""


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("main").get_by_role("link", name=name, exact=True).click()


def title(page):
    return page.get_by_role("heading", level=1)


def fact(page, label):
    return page.locator(".facts > div", has=page.get_by_text(label, exact=True)).locator("dd")
