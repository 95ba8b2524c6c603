import threading

import pytest

from plantcheck.overlap import ahead


def test_every_item_comes_in_order_even_an_empty_one():
    items = [None, [], 0, "a"]
    assert list(ahead(items)) == items


def test_the_next_item_is_made_while_the_caller_holds_this_one_and_no_more():
    made, second = [], threading.Event()

    def items():
        for number in range(5):
            made.append(number)
            if number == 1:
                second.set()
            yield number

    taken = ahead(items())
    assert next(taken) == 0
    assert second.wait(60)
    taken.close()
    assert made == [0, 1]


def test_a_fault_reaches_the_caller_and_does_not_look_like_the_end():
    taken = ahead(1 / number for number in (1, 0, 2))
    assert next(taken) == 1
    with pytest.raises(ZeroDivisionError):
        next(taken)
