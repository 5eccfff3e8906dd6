g3 1 1 0	# problem small
 3 2 1 1 1	# vars, constraints, objectives, ranges, eqns
 2 1
 0 0
 2 2 2
 0 0 0 1
 0 1 0 0 0
 5 2
 0 0
 1 0 0 0 1
S0 1 priority
2 7
S5 1 scaling_factor
0 0.5
V3 1 0
0 2
o5
v1
n3
C0
o5
v3
n2
C1
o2
v0
v1
V4 0 3
o41
v3
O0 1
v4
d1
1 0.25
x1
1 1.5
r
0 1 30
4 2
b
0 -1 4
2 0.5
0 -2.5 7.5
k2
2
4
J0 3
0 0
1 0
2 1
J1 2
0 0
1 0
G0 2
0 2.5
1 0
