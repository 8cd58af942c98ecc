from mortaff.wording.direction import from_the_left, set_right_to_left


def test_a_legend_has_its_figure_on_the_left_of_the_words_that_it_follows():
    legend = from_the_left(set_right_to_left("الممكن عند 30%"))
    assert legend.replace("\u200e", "").replace("\u200f", "") == "30% الممكن عند"
    assert from_the_left("الممكن") == "الممكن"
