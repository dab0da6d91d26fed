"""The structural model of Shin and Zhong (2016)."""
