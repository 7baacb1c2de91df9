% Lets the self-reduction restrict goods to agents, by assumptions on assign/2 and _taken/2.
%
% It runs with symmetry=on and leftovers=apart. A restriction can make either unsound, so each gets a switch.

% Agent B is restricted differently from the agent of her type who comes before her.
#external _distinct(allocation,B) : _twin(allocation,_,B).

% Some restricted good may be left over, perhaps beside a bundle that may not take it.
#external untidy(allocation).
