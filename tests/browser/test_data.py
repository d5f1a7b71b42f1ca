from playwright.sync_api import expect

CALLS = "from;to;minutes\nAnn;Bo;1,5\nBo;Cy;7,5\nCy;Ann;9\nBo;Ann;2\nCy;Cy;8\nCy;Di;0,5\n"


def drop(user, name, content):
    file = {"name": name, "mimeType": "text/plain", "buffer": content.encode()}
    user.page.locator("input[type=file]").first.set_input_files(file)


def count(user, title):
    metric = user.page.get_by_test_id("stMetric").filter(has_text=title).first
    return metric.get_by_test_id("stMetricValue")


def test_an_upload_is_explained_and_a_failed_one_leaves_it_in_place(visit):
    user = visit("/data")
    main = user.page.get_by_test_id("stMainBlockContainer")
    drop(user, "calls.csv", CALLS)
    expect(count(user, "Edges")).to_have_text("4")
    expect(main).to_contain_text("loop")

    drop(user, "page.csv", "<!DOCTYPE html><html><body>Not found</body></html>")
    expect(user.page.get_by_test_id("stAlert").first).to_contain_text("web page")
    expect(count(user, "Edges")).to_have_text("4")
    assert sorted(user.go_to("Explore").answered().drawn_names()) == ["Ann", "Bo", "Cy", "Di"]


def test_pasted_text(visit):
    user = visit("/data")
    user.page.get_by_role("tab", name="Paste text").click()
    user.page.get_by_role("textbox", name="Edges").fill("a b\nb c\nx y")
    user.page.get_by_role("button", name="Open the text").click()
    expect(count(user, "Nodes")).to_have_text("5")
    expect(count(user, "Components")).to_have_text("2")


def test_a_least_weight_drops_the_lighter_edges(visit):
    user = visit("/data")
    drop(user, "calls.csv", CALLS.replace("minutes", "weight"))
    least = user.page.get_by_role("spinbutton", name="Least weight")
    least.fill("5")
    least.press("Enter")
    expect(count(user, "Edges")).to_have_text("2")


def test_a_doubt_offers_each_reading_with_its_counts(visit):
    user = visit("/data")
    drop(user, "boards.csv", "person_id,board_id\n1,1\n1,2\n2,2\n2,3\n3,1\n3,3\n")
    expect(count(user, "Nodes")).to_have_text("6")
    expect(user.page.get_by_test_id("stAlert")).to_contain_text("two kinds of node")
    user.page.get_by_role("button", name="They are one kind · 3 nodes, 3 edges").click()
    expect(count(user, "Nodes")).to_have_text("3")
    expect(user.page.get_by_test_id("stAlert")).to_have_count(0)
