"""One code from another: a rule a file in `rules`, and the routes that the rules give.

A valid code gives a valid code, whose words keep their order.
"""
