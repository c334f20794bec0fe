from tests.explorer.views.visitor import Visitor


def test_the_menu_keeps_the_choice_while_its_instance_opens():
    user = Visitor("example=karate")
    menu, shown = user.page._instance_panel._choice.widget, []
    menu.param.watch(lambda event: shown.append(event.new), "value")
    menu.value = "tree"
    user.go("play")
    user.until(lambda: "open" not in user.tab.tasks)
    assert (set(shown), user.state.instance.name) == ({"tree"}, "Tree")
