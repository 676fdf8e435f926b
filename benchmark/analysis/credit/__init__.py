"""What a lender asks of a model: are its probabilities right, is it of use, and is it stable?"""
