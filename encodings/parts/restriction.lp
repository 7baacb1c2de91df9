% Lets the self-reduction restrict goods to agents, by assumptions on assign/2 and taken/2.
%
% Two arguments that hold "without loss of generality" may then fail, so each gets a switch.

% Agent B is restricted differently from the twin before her.
#external distinct(allocation,B) : twin(allocation,_,B).

% Some restricted good may be left over, perhaps beside a bundle that may not take it.
#external untidy(allocation).
